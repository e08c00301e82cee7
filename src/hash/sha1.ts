import type { Hash } from "../core/types.js";
import { digestSha1, startSha1 } from "../native/sha1.js";
import { builtInHash } from "./built-in.js";

/** SHA-1 (FIPS 180-4), for protocols that demand it. Collisions can be made: otherwise use `sha256`. */
export const sha1: Hash = builtInHash(
  { name: "SHA-1", blockSize: 64, digestLength: 20 },
  digestSha1,
  startSha1,
);
