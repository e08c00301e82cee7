import type { Cipher } from "./cipher.js";
import type { Out, Result, Source } from "./secret.js";

export function transformBlock<O extends Out>(
  cipher: Cipher,
  direction: 0 | 1,
  block: Source,
  out: O,
): Result<O>;
