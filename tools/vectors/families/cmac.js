import { NIST_KEYS, NIST_MESSAGE, bytes, cycle, expand, randomInput, sequence } from "../inputs.js";
import { macFile } from "../mac-file.js";
import { compiledOracle, opensslAesCmac, opensslMac } from "../oracles.js";

const threefishCmac = compiledOracle("threefish-cmac.cpp", "cryptopp");

/** Published cases under one key: `tags` is by the length taken from the start of NIST's message. */
const examples = (id, key, tags) =>
  Object.entries(tags).map(([length, tag]) => ({
    id: `${id}-len${length}`,
    key,
    message: NIST_MESSAGE.slice(0, 2 * length),
    tag,
  }));

/** A case with a full tag for each message length, then one for each shorter tag length. */
function sweep(random, { blockSize, keyLengths, messageLengths, tagLengths }) {
  const shapes = [
    ...messageLengths.map((length) => [length, blockSize]),
    ...tagLengths.map((tagLength) => [blockSize + 3, tagLength]),
  ];
  return shapes.map(([length, tagLength], i) => ({
    id: `len${length}-tag${tagLength}`,
    key: random(cycle(keyLengths, i)),
    ...randomInput(random, length),
    tagLength,
  }));
}

const RFC_4493_TAGS = {
  0: "bb1d6929e95937287fa37d129b756746",
  16: "070a16b46b4d4144f79bdd9dd04a287c",
  40: "dfa66747de9ae63030ca32611497c827",
  64: "51f0bebf7e3b9d92fc49741779363cfe",
};

const aes = macFile({
  algorithm: "aes-cmac",
  library: "OpenSSL",
  compute: (testCase) => opensslAesCmac(testCase.key, expand(testCase)),
  sources: [
    { ids: "rfc4493", name: "RFC 4493, section 4" },
    { ids: "rfc4494", name: "RFC 4494, section 5" },
    { ids: "sp800-38b", name: "NIST SP 800-38B (2005), appendices D.2 and D.3" },
  ],
  published: [
    ...examples("rfc4493", NIST_KEYS[128], RFC_4493_TAGS),
    ...examples("rfc4494", NIST_KEYS[128], RFC_4493_TAGS).map((full) => ({
      ...full,
      tag: full.tag.slice(0, 2 * 12),
    })),
    ...examples("sp800-38b-aes192", NIST_KEYS[192], {
      0: "d17ddf46adaacde531cac483de7a9367",
      16: "9e99a7bf31e710900662f65e617c5184",
      40: "8a1de5be2eb31aad089a82e6ee908b0e",
      64: "a1d5df0eed790f794d77589659f39a11",
    }),
    ...examples("sp800-38b-aes256", NIST_KEYS[256], {
      0: "028962f61b7bf89efc6b551f4667d983",
      16: "28a7023f452e8f82bd4bf28d8c37c35c",
      40: "aaf3d8f1de5640c232f5b169b9c911e6",
      64: "e1992190549f6ed5696a2c056c315410",
    }),
  ],
  generated: (random) =>
    sweep(random, {
      blockSize: 16,
      keyLengths: [16, 24, 32],
      messageLengths: [0, 1, 15, 16, 17, 31, 32, 33, 63, 64, 65, 255, 256, 257, 640, 641, 1024, 4097, 65537],
      tagLengths: [1, 2, 3, 4, 8, 12, 15],
    }),
});

// RFC 4615, section 3: a key of any other length is first reduced to 16 bytes.
function prf(testCase) {
  const key =
    testCase.key.length === 32 ? testCase.key : opensslAesCmac("00".repeat(16), bytes(testCase.key));
  return opensslAesCmac(key, expand(testCase));
}

const aesPrf = macFile({
  algorithm: "aes-cmac-prf-128",
  library: "OpenSSL's CMAC",
  compute: prf,
  sources: [{ ids: "rfc4615", name: "RFC 4615, section 4" }],
  published: [
    [`${sequence(16)}edcb`, "84a348a4a45d235babfffc0d2b4da09a"],
    [sequence(16), "980ae87b5f4c9c5214f5b6a8455e4c2d"],
    [sequence(10), "290d9e112edb09ee141fcf64c0b72f3d"],
  ].map(([key, tag]) => ({ id: `rfc4615-key${key.length / 2}`, key, message: sequence(20), tag })),
  // Keys of 24 and 32 bytes are reduced too, and not taken for AES-192 or AES-256.
  generated: (random) =>
    [0, 1, 15, 16, 17, 24, 32, 65].map((length, i) => ({
      id: `key${length}`,
      key: random(length),
      message: random(cycle([0, 16, 33], i)),
    })),
});

const tdes = macFile({
  algorithm: "tdes-cmac",
  library: "OpenSSL",
  compute: (testCase) => opensslMac("CMAC", testCase.key, expand(testCase), "DES-EDE3-CBC"),
  sources: [
    { ids: "sp800-38b", name: "NIST SP 800-38B (2005), appendices D.4 and D.5, as corrected by NIST" },
  ],
  published: [
    ...examples("sp800-38b-three-key", "8aa83bf8cbda10620bc1bf19fbb6cd58bc313d4a371ca8b5", {
      0: "b7a688e122ffaf95",
      8: "8e8f293136283797",
      20: "743ddbe0ce2dc2ed",
      32: "33e6b1092400eae5",
    }),
    ...examples("sp800-38b-two-key", "4cf15134a2850dd58a3d10ba80570d384cf15134a2850dd5", {
      0: "bd2ebf9a3ba00361",
      8: "4ff2ab813c53ce83",
      20: "62dd1b471902bd4e",
      32: "31b1e431dabc4eb8",
    }),
  ],
  generated: (random) =>
    sweep(random, {
      blockSize: 8,
      keyLengths: [24],
      messageLengths: [0, 1, 7, 8, 9, 16, 17],
      tagLengths: [2, 4, 7],
    }),
});

const camellia = macFile({
  algorithm: "camellia-cmac",
  library: "OpenSSL",
  compute: (testCase) =>
    opensslMac("CMAC", testCase.key, expand(testCase), `CAMELLIA-${4 * testCase.key.length}-CBC`),
  generated: (random) =>
    sweep(random, {
      blockSize: 16,
      keyLengths: [16, 24, 32],
      messageLengths: [0, 1, 15, 16, 17, 32, 33],
      tagLengths: [4, 12],
    }),
});

const threefish = (blockSize) =>
  macFile({
    algorithm: `threefish${8 * blockSize}-cmac`,
    library: "Crypto++",
    compute: (testCase) => threefishCmac([testCase.key], expand(testCase)),
    generated: (random) =>
      sweep(random, {
        blockSize,
        keyLengths: [blockSize],
        messageLengths: [0, 1, blockSize - 1, blockSize, blockSize + 1, 2 * blockSize],
        tagLengths: [16],
      }),
  });

export default [aes, aesPrf, tdes, camellia, ...[32, 64, 128].map(threefish)];
