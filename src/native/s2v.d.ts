import type { Cipher } from "./cipher.js";
import type { Secret, Source, TagOperation } from "./secret.js";

/**
 * The CMAC of `last xorend D` if `last` has a whole block, and otherwise of `dbl(D) xor pad(last)` (RFC 5297, section
 * 2.4). It is an operation of its own because the first would otherwise need a copy of the message.
 */
export const finishS2v: TagOperation<[cipher: Cipher, D: Secret, last: Source, subkeys: Secret]>;

/** Q = V bitand (1^64 || 0^1 || 1^31 || 0^1 || 1^31), as in section 2.6. Returns `Q`. */
export function sivCounter(V: Secret, Q: Secret): Secret;
