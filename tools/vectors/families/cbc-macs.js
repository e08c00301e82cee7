import { ascii, cycle } from "../inputs.js";
import { macFile } from "../mac-file.js";
import { cryptoppCbcMac, cryptoppMode } from "../mode-oracles.js";

const DES_EXAMPLE = {
  cipher: "des",
  key: "0123456789abcdef",
  message: ascii("7654321 Now is the time for "),
};

/** DES at two lengths, then AES around its block's. `label` names the `fields` that they share. */
function sweep(random, label = "", fields = {}) {
  const shapes = [
    ...[7, 8].map((length) => ["des", length]),
    ...[0, 1, 15, 16, 17, 48].map((length) => ["aes", length]),
  ];
  return shapes.map(([cipher, length], i) => ({
    id: `${label}${cipher}-len${length}`,
    cipher,
    key: random(cipher === "des" ? 8 : cycle([16, 24, 32], i)),
    message: random(length),
    tagLength: cipher === "des" ? 8 : cycle([16, 16, 8, 5], i),
    ...fields,
  }));
}

const cbcMac = macFile({
  algorithm: "cbc-mac",
  library: "Crypto++'s CBC",
  compute: cryptoppCbcMac,
  sources: [
    { ids: "fips113", name: "The example in FIPS 113" },
    { ids: "fips81", name: "The CBC authentication example in FIPS 81" },
  ],
  published: [
    { id: "fips113", ...DES_EXAMPLE, padding: "zero", tag: "f1d30f6849312ca4" },
    { id: "fips81", ...DES_EXAMPLE, padding: "zero", nonce: "1234567890abcdef", tag: "58d2e77e" },
  ],
  generated: (random) => [
    ...["zero", "pkcs7", "iso7816"].flatMap((padding) => sweep(random, `${padding}-`, { padding })),
    {
      id: "iv",
      cipher: "aes",
      padding: "pkcs7",
      key: random(16),
      nonce: random(16),
      message: random(20),
      tagLength: 8,
    },
  ],
});

const dmac = macFile({
  algorithm: "dmac",
  library: "Crypto++",
  compute: (testCase) => cryptoppMode("dmac", testCase),
  sources: [{ ids: "cryptopp", name: "The answer that Crypto++ publishes for DMAC with DES" }],
  published: [{ id: "cryptopp-des", ...DES_EXAMPLE, tag: "3580c5c46b8124e2" }],
  generated: (random) => sweep(random),
});

export default [cbcMac, dmac];
