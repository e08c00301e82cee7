import { answerFile } from "../answer-file.js";
import { NIST_KEYS, NIST_MESSAGE, sequence } from "../inputs.js";
import { opensslAes } from "../oracles.js";

const EXAMPLE = "00112233445566778899aabbccddeeff";

// prettier-ignore
const published = [
  ["fips197-b", NIST_KEYS[128], "3243f6a8885a308d313198a2e0370734", "3925841d02dc09fbdc118597196a0b32"],
  ["fips197-c.1", sequence(16), EXAMPLE, "69c4e0d86a7b0430d8cdb78070b4c55a"],
  ["fips197-c.2", sequence(24), EXAMPLE, "dda97ca4864cdfe06eaf70a0ec0d7191"],
  ["fips197-c.3", sequence(32), EXAMPLE, "8ea2b7ca516745bfeafc49904b496089"],
  ["sp800-38a-f.1.1", NIST_KEYS[128], NIST_MESSAGE,
    "3ad77bb40d7a3660a89ecaf32466ef97f5d3d58503b9699de785895a96fdbaaf" +
    "43b1cd7f598ece23881b00e3ed0306887b0c785e27e8ad3f8223207104725dd4"],
  ["sp800-38a-f.1.3", NIST_KEYS[192], NIST_MESSAGE,
    "bd334f1d6e45f25ff712a214571fa5cc974104846d0ad3ad7734ecb3ecee4eef" +
    "ef7afd2270e2e60adce0ba2face6444e9a4b41ba738d6c72fb16691603c18e0e"],
  ["sp800-38a-f.1.5", NIST_KEYS[256], NIST_MESSAGE,
    "f3eed1bdb5d2a03c064b5a7e3db181f8591ccb10d410ed26dc5ba74a31362870" +
    "b6ed21b99ca6f4f9f153e7b1beafed1d23304b7a39f9f3ff067d8d8f9e24ecc7"],
].map(([id, key, message, ciphertext]) => ({ id, key, message, ciphertext }));

function generated(random) {
  const inputs = [16, 24, 32].flatMap((length) => [
    [`aes${8 * length}-zeros`, "00".repeat(length), "00".repeat(16)],
    [`aes${8 * length}-ones`, "ff".repeat(length), "ff".repeat(16)],
    ...[1, 2, 3, 5].map((blocks) => [
      `aes${8 * length}-len${16 * blocks}`,
      random(length),
      random(16 * blocks),
    ]),
  ]);
  // Under a zero key, the first round looks up each entry of the S-box once.
  inputs.push(["every-sbox-entry", "00".repeat(16), sequence(256)]);
  return inputs.map(([id, key, message]) => ({ id, key, message }));
}

export default [
  answerFile({
    algorithm: "aes-ecb",
    library: "OpenSSL",
    field: "ciphertext",
    compute: ({ key, message }) => opensslAes("encrypt", "ecb", key, "", message),
    sources: [
      { ids: "fips197", name: "FIPS 197 (2001), appendices B and C" },
      { ids: "sp800-38a", name: "NIST SP 800-38A, appendix F.1" },
    ],
    published,
    generated,
  }),
];
