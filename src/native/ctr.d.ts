import type { Cipher } from "./cipher.js";
import type { Out, Result, Source } from "./secret.js";

/**
 * XORs `data`, but for its last `omitted` bytes, with the keystream from byte `position` on. The last `width` bytes
 * of the block `first` are the counter. The result has `room` more bytes, which are left as they were.
 */
export function ctr<O extends Out>(
  cipher: Cipher,
  first: Source,
  width: number,
  position: number,
  data: Source,
  omitted: number,
  out: O,
  room: number,
): Result<O>;
