import type { Hash } from "../core/types.js";
import { digestSha384, digestSha512, startSha384, startSha512 } from "../native/sha512.js";
import { builtInHash } from "./built-in.js";

/** SHA-512 (FIPS 180-4). On a 32-bit chip it is slower than SHA-256. */
export const sha512: Hash = builtInHash(
  { name: "SHA-512", blockSize: 128, digestLength: 64 },
  digestSha512,
  startSha512,
);

/** SHA-384 (FIPS 180-4). It costs as much as SHA-512. */
export const sha384: Hash = builtInHash(
  { name: "SHA-384", blockSize: 128, digestLength: 48 },
  digestSha384,
  startSha384,
);
