import type { Hash } from "../core/types.js";
import { digestMd5, startMd5 } from "../native/md5.js";
import { builtInHash } from "./built-in.js";

/** MD5 (RFC 1321), for protocols that demand it. Collisions take seconds to make: otherwise use `sha256`. */
export const md5: Hash = builtInHash({ name: "MD5", blockSize: 64, digestLength: 16 }, digestMd5, startMd5);
