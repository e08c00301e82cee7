import type { Cipher } from "./cipher.js";
import type { Secret, Source } from "./secret.js";

/**
 * The last arguments of a mode that works on whole blocks. A stream gives all five: the first `before` bytes of
 * `held` then precede `data`, and the last `after` bytes of the two are not transformed but replace them.
 */
export type Blocks = [
  data: Source,
  out: Uint8Array | undefined,
  held?: Secret,
  before?: number,
  after?: number,
];

export function ecb(cipher: Cipher, direction: 0 | 1, ...blocks: Blocks): Uint8Array;
