import type { Cipher } from "./cipher.js";
import type { Blocks } from "./ecb.js";
import type { Secret } from "./secret.js";

/**
 * Block j becomes cipher(block xor T·α^j) xor T·α^j, and a partial block at the end steals from the one before it. In
 * a stream, `T` is advanced.
 */
export function xts(cipher: Cipher, direction: 0 | 1, T: Secret, ...blocks: Blocks): Uint8Array;
