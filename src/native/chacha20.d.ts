// ChaCha20, and the MAC of its AEAD. Sections are those of RFC 8439.
import type { SealedOperation } from "./sealed.js";
import type { Out, Result, Secret, Source } from "./secret.js";

/** XORs `data` with the keystream from byte `position` on. The last four arguments are as for `ctr`. */
export function chacha20<O extends Out>(
  key: Secret,
  nonce: Source,
  position: number,
  data: Source,
  omitted: number,
  out: O,
  room: number,
): Result<O>;

/** Takes the first 16 bytes of `nonce`. */
export function hchacha20(key: Secret, nonce: Source, subkey: Secret): void;

/** Fills `mac` with room for one message. */
export function createChaChaMac(mac: Secret): Secret;

/** Starts a message: keys Poly1305 from block 0 of the keystream (section 2.6), and gives it `aad`, padded. */
export function startChaChaMac(mac: Secret, key: Secret, nonce: Source, aad: Source | undefined): void;

/** Wipes the state of a message that will not be finished. */
export function abandonChaChaMac(mac: Secret): void;

/** For a stream, which starts with no `aad`: parts of it until the header is ended, then parts of the ciphertext. */
export function absorbChaChaMac(mac: Secret, part: Source): void;
export function endChaChaMacHeader(mac: Secret): void;

/** Gives Poly1305 the rest of the ciphertext, padded, then the two lengths (section 2.8). */
export const finishChaChaMac: SealedOperation;
