import { ALTERED, GENERATED, altered, be, cycle, sequence } from "../inputs.js";
import { opensslAes, opensslUnwrap } from "../oracles.js";

const KW = { mode: "wrap", iv: "a6a6a6a6a6a6a6a6" };
const KWP = { mode: "wrap-pad", iv: "a65959a6" };

function accepts({ mode, iv }, { key, message, ciphertext }) {
  const unwrapped = opensslUnwrap(mode, key, iv, ciphertext);
  return unwrapped !== undefined && unwrapped === (message ?? unwrapped);
}

const sweep = (random, { mode, iv }, lengths) =>
  lengths.map((length, i) => {
    const key = random(cycle([16, 24, 32], i));
    const message = random(length);
    return {
      id: `generated-len${length}`,
      key,
      message,
      ciphertext: opensslAes("encrypt", mode, key, iv, message),
    };
  });

/** An invalid case that is wrapped correctly, so that only the check of `iv` and `data` can refuse it. */
function wrappedWith(random, id, iv, data) {
  const key = random(16);
  const ciphertext =
    data.length === 16
      ? opensslAes("encrypt", "ecb", key, "", iv + data)
      : opensslAes("encrypt", "wrap", key, iv, data);
  return { id: `generated-${id}`, key, ciphertext, valid: false };
}

/** Invalid cases made from a valid one. */
const damaged = (model) => [
  altered(model, "key"),
  altered(model, "ciphertext"),
  ...Object.entries({
    "7-bytes": model.ciphertext.slice(0, 14),
    "8-bytes": model.ciphertext.slice(0, 16),
    "byte-missing": model.ciphertext.slice(0, -2),
    "byte-added": `${model.ciphertext}00`,
  }).map(([id, ciphertext]) => ({ id: `generated-${id}`, key: model.key, ciphertext, valid: false })),
];

const KEY_DATA = `00112233445566778899aabbccddeeff${sequence(16)}`;
const rfc3394 = [
  [16, 16, "1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5"],
  [24, 16, "96778b25ae6ca435f92b5b97c050aed2468ab8a17ad84e5d"],
  [32, 16, "64e8c3f9ce0f5ba263e9777905818a2a93c8191e7d6e8ae7"],
  [24, 24, "031d33264e15d33268f24ec260743edce1c6c7ddee725a936ba814915c6762d2"],
  [32, 24, "a8f9bc1612c68b3ff6e6f4fbe30e71e4769c8b80a32cb8958cd5d17d6b254da1"],
  [32, 32, "28c9f404c4b810f4cbccb35cfb87f8263f5786e2d80ed326cbc7f0e71a99f43bfb988b9b7a02dd21"],
].map(([kekLength, length, ciphertext], i) => ({
  id: `rfc3394-4.${i + 1}`,
  key: sequence(kekLength),
  message: KEY_DATA.slice(0, 2 * length),
  ciphertext,
}));

const rfc5649 = [
  [
    "c37b7e6492584340bed12207808941155068f738",
    "138bdeaa9b8fa7fc61f97742e72248ee5ae6ae5360d1ae6a5f54f373fa543b6a",
  ],
  ["466f7250617369", "afbeb0f07dfbf5419200f2ccb50bb24f"],
].map(([message, ciphertext]) => ({
  id: `rfc5649-len${message.length / 2}`,
  key: "5840df6e29b02af1ab493b705bf16ea1ae8338f4dcc176a8",
  message,
  ciphertext,
}));

// RFC 5649, section 3: the constant, then the length of the key data.
const aiv = (length) => KWP.iv + be(length, 4);

export default [
  {
    algorithm: "aes-kw",
    library: "OpenSSL",
    sources: [{ ids: "rfc3394", name: "RFC 3394, section 4" }, GENERATED, ALTERED],
    accepts: (testCase) => accepts(KW, testCase),
    cases: (random) => [
      ...rfc3394,
      // From 344 bytes, the step counter needs a second byte.
      ...sweep(random, KW, [16, 24, 32, 40, 64, 72, 344]),
      ...damaged(rfc3394[0]),
      wrappedWith(random, "iv-first-byte", "a7a6a6a6a6a6a6a6", random(16)),
      wrappedWith(random, "iv-last-byte", "a6a6a6a6a6a6a6a7", random(16)),
      wrappedWith(random, "iv-of-kwp", aiv(16), random(16)),
      wrappedWith(random, "one-semiblock", KW.iv, random(8)),
    ],
  },
  {
    algorithm: "aes-kwp",
    library: "OpenSSL",
    sources: [{ ids: "rfc5649", name: "RFC 5649, section 6" }, GENERATED, ALTERED],
    accepts: (testCase) => accepts(KWP, testCase),
    cases: (random) => [
      ...rfc5649,
      ...sweep(random, KWP, [1, 7, 8, 9, 15, 16, 17, 24, 31, 32, 33, 337]),
      ...damaged(rfc5649[0]),
      wrappedWith(random, "iv-of-kw", KW.iv, random(16)),
      wrappedWith(random, "wrong-constant", "a65959a700000010", random(16)),
      wrappedWith(random, "one-block-wrong-constant", "a75959a600000008", random(8)),
      wrappedWith(random, "one-block-length-zero", aiv(0), "00".repeat(8)),
      wrappedWith(random, "one-block-length-too-large", aiv(9), random(8)),
      wrappedWith(random, "one-block-padding-not-zero", aiv(7), `${random(7)}01`),
      wrappedWith(random, "length-too-small", aiv(8), random(8) + "00".repeat(8)),
      wrappedWith(random, "length-too-large", aiv(17), random(16)),
      wrappedWith(random, "length-top-bit", aiv(2 ** 31 + 16), random(16)),
      wrappedWith(random, "length-largest", aiv(2 ** 32 - 1), random(16)),
      wrappedWith(random, "padding-first-byte", aiv(9), `${random(9)}80${"00".repeat(6)}`),
      wrappedWith(random, "padding-last-byte", aiv(9), `${random(9)}${"00".repeat(6)}01`),
    ],
  },
];
