import type { Cipher } from "./cipher.js";
import type { Source } from "./secret.js";

/**
 * `data`, `omitted`, `out` and `room` are as for `ctr`. A stream gives `used`, how far into a segment the data starts,
 * and its `iv` is a Secret that is advanced.
 */
export function cfb(
  cipher: Cipher,
  direction: 0 | 1,
  iv: Source,
  segmentLength: number,
  data: Source,
  omitted: number,
  out: Uint8Array | undefined,
  room: number,
  used?: number,
): Uint8Array;
