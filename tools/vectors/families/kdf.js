import { hkdfSync, pbkdf2Sync } from "node:crypto";
import { answerFile } from "../answer-file.js";
import { ascii, be, bytes, cycle, sequence } from "../inputs.js";
import { opensslKbkdf } from "../oracles.js";

const kdfFile = ({ generated, ...description }) =>
  answerFile({
    ...description,
    library: "OpenSSL",
    field: "output",
    generated: (random) =>
      generated(random).map((inputs) => ({ id: `len${inputs.outputLength}`, ...inputs })),
  });

const hkdf = kdfFile({
  algorithm: "hkdf-sha256",
  compute: ({ key, salt, info }, length) =>
    Buffer.from(hkdfSync("sha256", bytes(key), bytes(salt), bytes(info), length)).toString("hex"),
  sources: [{ ids: "rfc5869", name: "RFC 5869, appendix A" }],
  // prettier-ignore
  published: [
    { id: "rfc5869-a.1", key: "0b".repeat(22), salt: sequence(13), info: "f0f1f2f3f4f5f6f7f8f9",
      output: "3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf34007208d5b887185865" },
    { id: "rfc5869-a.3", key: "0b".repeat(22), salt: "", info: "",
      output: "8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d9d201395faa4b61a96c8" },
  ],
  generated: (random) =>
    [1, 32, 97].map((outputLength) => ({
      key: random(32),
      salt: random(outputLength),
      info: random(23),
      outputLength,
    })),
});

/** `published` is a list of `[password, salt, iterations, output]`, with few iterations for a board's sake. */
const pbkdf2File = (hash, source, published) =>
  kdfFile({
    algorithm: `pbkdf2-${hash}`,
    compute: ({ password, salt, iterations }, length) =>
      pbkdf2Sync(bytes(password), bytes(salt), iterations, length, hash).toString("hex"),
    sources: [source],
    published: published.map(([password, salt, iterations, output], i) => ({
      id: `${source.ids}-${i + 1}`,
      password: ascii(password),
      salt: ascii(salt),
      iterations,
      output,
    })),
    generated: (random) => [
      { password: "", salt: "", iterations: 3, outputLength: 1 },
      { password: random(64), salt: random(60), iterations: 257, outputLength: 16 },
      { password: random(65), salt: random(16), iterations: 10, outputLength: 65 },
    ],
  });

const kbkdf = kdfFile({
  algorithm: "kbkdf-ctr-cmac",
  compute: ({ key, label, context }, length) => opensslKbkdf(key, label, context, length),
  // OpenSSL 3.0 has only the usual form: a counter of 32 bits, first.
  generated: (random) =>
    [1, 16, 17, 32, 48, 100].map((outputLength, i) => {
      const [key, label, context] = [random(cycle([16, 24, 32], i)), random(1 + 3 * i), random(1 + 7 * i)];
      const afterCounter = `${label}00${context}${be(8 * outputLength, 4)}`;
      return { key, counterBits: 32, label, context, beforeCounter: "", afterCounter, outputLength };
    }),
});

// prettier-ignore
export default [
  hkdf,
  kbkdf,
  pbkdf2File("sha1", { ids: "rfc6070", name: "RFC 6070" }, [
    ["password", "salt", 1, "0c60c80f961f0e71f3a9b524af6012062fe037a6"],
    ["password", "salt", 2, "ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957"],
  ]),
  pbkdf2File("sha256", { ids: "rfc7914", name: "RFC 7914, section 11" }, [
    ["passwd", "salt", 1, "55ac046e56e3089fec1691c22544b605f94185216dde0465e68b9d57c20dacbc" +
      "49ca9cccf179b645991664b39d77ef317c71b845b1e30bd509112041d3a19783"],
  ]),
];
