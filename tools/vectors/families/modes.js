import { answerFile } from "../answer-file.js";
import { cycle, NIST_KEYS, NIST_MESSAGE, ascii, sequence } from "../inputs.js";
import { cryptoppMode, nettleXts, opensslCtr } from "../mode-oracles.js";
import { opensslAes } from "../oracles.js";

// Around one block, and around the batches of eight in which the kernels work.
const ANY_LENGTHS = [0, 1, 15, 16, 17, 33, 128, 129, 150];

const modeFile = (description) => answerFile({ ...description, field: "ciphertext" });

/** A case for each length. `label` names the `fields` that they share. */
const sweep = (random, lengths, label = "", fields = {}, keyLengths = [16, 24, 32]) =>
  lengths.map((length, i) => ({
    id: `${label}len${length}`,
    key: random(cycle(keyLengths, i)),
    nonce: random(16),
    message: random(length),
    ...fields,
  }));

/** The examples of one section of SP 800-38A, appendix F. `ciphertexts` is by the key's length in bits. */
const nist = (section, nonce, ciphertexts) => ({
  sources: [{ ids: "sp800-38a", name: `NIST SP 800-38A, appendix ${section}` }],
  published: Object.entries(ciphertexts).map(([bits, ciphertext]) => ({
    id: `sp800-38a-aes${bits}`,
    key: NIST_KEYS[bits],
    nonce,
    message: NIST_MESSAGE.slice(0, ciphertext.length),
    ciphertext,
  })),
});

const openssl = (mode) => ({
  library: "OpenSSL",
  compute: ({ key, nonce, message }) => opensslAes("encrypt", mode, key, nonce, message),
});

const validCbc = modeFile({
  algorithm: "aes-cbc",
  library: "Crypto++",
  compute: (testCase) => cryptoppMode("cbc", testCase, testCase.padding),
  ...nist("F.2", sequence(16), {
    128:
      "7649abac8119b246cee98e9b12e9197d5086cb9b507219ee95db113a917678b2" +
      "73bed6b8e3c1743b7116e69e222295163ff1caa1681fac09120eca307586e1a7",
    192:
      "4f021db243bc633d7178183a9fa071e8b4d9ada9ad7dedf4e5e738763f69145a" +
      "571b242012fb7ae07fa9baac3df102e008b0e27988598881d920a9e64f5615cd",
    256:
      "f58c4c04d6e5f1ba779eabfb5f7bfbd69cfc4e967edb808d679f777bc6702c7d" +
      "39f23369a9d9bacfa530e26304231461b2eb05e2c39be9fcda6c19078c6a9d1b",
  }),
  generated: (random) => [
    ...sweep(random, [0, 16, 128, 144]),
    ...["pkcs7", "iso7816"].flatMap((padding) =>
      sweep(random, [0, 1, 15, 16, 17, 128], `${padding}-`, { padding }),
    ),
  ],
});

/** Ciphertexts whose plaintext ends in something other than its padding. */
function badPaddings(random) {
  const endings = [
    ["pkcs7", "zero", "00"],
    ["pkcs7", "over-a-block", "11".repeat(17)],
    ["pkcs7", "first-byte-wrong", `0f${"10".repeat(15)}`],
    ["pkcs7", "middle-byte-wrong", "030203"],
    ["iso7816", "no-marker", "0100"],
    ["iso7816", "byte-after-marker", "800001"],
    ["iso7816", "marker-in-the-block-before", `80${"00".repeat(16)}`],
  ];
  return endings.map(([padding, fault, ending]) => {
    const [key, nonce] = [random(16), random(16)];
    const ciphertext = opensslAes("encrypt", "cbc", key, nonce, random(32 - ending.length / 2) + ending);
    return { id: `generated-${padding}-${fault}`, key, nonce, ciphertext, padding, valid: false };
  });
}

const cbc = {
  ...validCbc,
  cases: (random) => [...validCbc.cases(random), ...badPaddings(random)],
  accepts: (testCase) =>
    "message" in testCase
      ? validCbc.accepts(testCase)
      : cryptoppMode("cbc-decrypt", { ...testCase, message: testCase.ciphertext }, testCase.padding) !==
        "refused",
};

const cfb8 = modeFile({
  algorithm: "aes-cfb8",
  ...openssl("cfb8"),
  ...nist("F.3", sequence(16), {
    128: "3b79424c9c0dd436bace9e0ed4586a4f32b9",
    192: "cda2521ef0a905ca44cd057cbf0d47a0678a",
    256: "dc1f1a8520a64db55fcc8ac554844e889700",
  }),
  generated: (random) => sweep(random, [0, 1, 8, 9, 33]),
});

const cfb128 = modeFile({
  algorithm: "aes-cfb128",
  ...openssl("cfb"),
  ...nist("F.3", sequence(16), {
    128:
      "3b3fd92eb72dad20333449f8e83cfb4ac8a64537a0b3a93fcde3cdad9f1ce58b" +
      "26751f67a3cbb140b1808cf187a4f4dfc04b05357c5d1c0eeac4c66f9ff7f2e6",
    192:
      "cdc80d6fddf18cab34c25909c99a417467ce7f7f81173621961a2b70171d3d7a" +
      "2e1e8a1dd59b88b1c8e60fed1efac4c9c05f9f9ca9834fa042ae8fba584b09ff",
    256:
      "dc7e84bfda79164b7ecd8486985d386039ffed143b28b1c832113c6331e5407b" +
      "df10132415e54b92a13ed0a8267ae2f975a385741ab9cef82031623d55b1e471",
  }),
  generated: (random) => sweep(random, ANY_LENGTHS),
});

const cfb = modeFile({
  algorithm: "aes-cfb",
  library: "Crypto++",
  compute: (testCase) => cryptoppMode("cfb", testCase, testCase.segmentBytes),
  generated: (random) =>
    [2, 3, 8, 15].flatMap((s) => sweep(random, [s - 1, 9 * s + 1], `segment${s}-`, { segmentBytes: s })),
});

const ofb = modeFile({
  algorithm: "aes-ofb",
  ...openssl("ofb"),
  ...nist("F.4", sequence(16), {
    128:
      "3b3fd92eb72dad20333449f8e83cfb4a7789508d16918f03f53c52dac54ed825" +
      "9740051e9c5fecf64344f7a82260edcc304c6528f659c77866a510d9c1d6ae5e",
    192:
      "cdc80d6fddf18cab34c25909c99a4174fcc28b8d4c63837c09e81700c1100401" +
      "8d9a9aeac0f6596f559c6d4daf59a5f26d9f200857ca6c3e9cac524bd9acc92a",
    256:
      "dc7e84bfda79164b7ecd8486985d38604febdc6740d20b3ac88f6ad82a4fb08d" +
      "71ab47a086e86eedf39d1c5bba97c4080126141d67f37be8538f5a8be740e484",
  }),
  generated: (random) => sweep(random, [0, 1, 15, 16, 17, 33]),
});

const nistCtr = nist("F.5", "f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff", {
  128:
    "874d6191b620e3261bef6864990db6ce9806f66b7970fdff8617187bb9fffdff" +
    "5ae4df3edbd5d35e5b4f09020db03eab1e031dda2fbe03d1792170a0f3009cee",
  192:
    "1abc932417521ca24f2b0459fe7e6e0b090339ec0aa6faefd5ccc2c6f4ce8e94" +
    "1e36b26bd1ebc670d1bd1d665620abf74f78a7f6d29809585a97daec58c6b050",
  256:
    "601ec313775789a5b7a7f504bbf3d228f443e3ca4d62b59aca84e990cacaf5c5" +
    "2b0930daa23de94ce87017ba2d84988ddfc9c58db67aada613c2dd08457941a6",
});

// prettier-ignore
const rfc3686 = [
  ["ae6852f8121067cc4bf7a5765577f39e", "00000030000000000000000000000001", ascii("Single block msg"),
    "e4095d4fb7a7b3792d6175a3261311b8"],
  ["7e24067817fae0d743d6ce1f32539163", "006cb6dbc0543b59da48d90b00000001", sequence(32),
    "5104a106168a72d9790d41ee8edad388eb2e1efc46da57c8fce630df9141be28"],
  ["7691be035e5020a8ac6e618529f9a0dc", "00e0017b27777f3f4a1786f000000001", sequence(36),
    "c1cf48a89f2ffdd9cf4652e9efdb72d74540a42bde6d7836d59a5ceaaef3105325b2072f"],
].map(([key, nonce, message, ciphertext], i) =>
  ({ id: `rfc3686-${i + 1}`, key, nonce, message, ciphertext, counterBytes: 4 }));

const ctr = modeFile({
  algorithm: "aes-ctr",
  library: "OpenSSL",
  compute: opensslCtr,
  sources: [...nistCtr.sources, { ids: "rfc3686", name: "RFC 3686, section 6" }],
  published: [...nistCtr.published, ...rfc3686],
  generated: (random) => [
    ...sweep(random, ANY_LENGTHS),
    ...[1, 4, 8, 15, 16].flatMap((counterBytes) =>
      sweep(random, [50], `wraps${counterBytes}-`, { nonce: `${"ff".repeat(15)}fe`, counterBytes }),
    ),
  ],
});

const STEALING_KEY = "fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0bfbebdbcbbbab9b8b7b6b5b4b3b2b1b0";

// prettier-ignore
const ieee1619 = [
  [1, "00".repeat(32), "", "00".repeat(32), "917cf69ebd68b2ec9b9fe9a3eadda692cd43d2f59598ed858c02c2652fbf922e"],
  [2, "11".repeat(16) + "22".repeat(16), "3333333333", "44".repeat(32),
    "c454185e6a16936e39334038acef838bfb186fff7480adc4289382ecd6d394f0"],
  [15, STEALING_KEY, "9a78563412", sequence(17), "6c1625db4671522d3d7599601de7ca09ed"],
  [16, STEALING_KEY, "9a78563412", sequence(18), "d069444b7a7e0cab09e24447d24deb1fedbf"],
  [17, STEALING_KEY, "9a78563412", sequence(19), "e5df1351c0544ba1350b3363cd8ef4beedbf9d"],
  [18, STEALING_KEY, "9a78563412", sequence(20), "9d84c813f719aa2c7be3f66171c7c5c2edbf9dac"],
].map(([number, key, sector, message, ciphertext]) =>
  ({ id: `ieee1619-${number}`, key, nonce: sector.padEnd(32, "0"), message, ciphertext }));

const xts = modeFile({
  algorithm: "aes-xts",
  library: "Nettle",
  compute: nettleXts,
  sources: [{ ids: "ieee1619", name: "IEEE 1619-2007, annex B" }],
  published: ieee1619,
  generated: (random) => sweep(random, [16, 17, 31, 32, 33, 47, 128, 143, 161], "", {}, [32, 64, 48]),
});

export default [cbc, cfb8, cfb128, cfb, ofb, ctr, xts];
