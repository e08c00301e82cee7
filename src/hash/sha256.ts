import type { Hash } from "../core/types.js";
import { digestSha224, digestSha256, startSha224, startSha256 } from "../native/sha256.js";
import { builtInHash } from "./built-in.js";

/** SHA-256 (FIPS 180-4). */
export const sha256: Hash = builtInHash(
  { name: "SHA-256", blockSize: 64, digestLength: 32 },
  digestSha256,
  startSha256,
);

/** SHA-224 (FIPS 180-4). It costs as much as SHA-256. */
export const sha224: Hash = builtInHash(
  { name: "SHA-224", blockSize: 64, digestLength: 28 },
  digestSha224,
  startSha224,
);
