import type { Cipher } from "./cipher.js";
import type { Secret, Source, TagOperation } from "./secret.js";

/** Poly1305 under r, and the nonce's encryption as s. A nonce of other than 16 bytes throws, or fails to verify. */
export const poly1305Aes: TagOperation<
  [cipher: Cipher, r: Secret, nonce: Source, message: Source | readonly Source[]]
>;

/** The same in steps, which go on with `absorbPoly1305` and `finishPoly1305`. */
export function startPoly1305Aes(cipher: Cipher, r: Secret, nonce: Source, state: Secret): Secret;
