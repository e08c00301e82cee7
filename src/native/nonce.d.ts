import type { Cipher } from "./cipher.js";
import type { Secret, Source } from "./secret.js";

/** Encrypts the nonce into the second half of `oneTimeKey`, or returns false if it does not have 16 bytes. */
export function encryptNonce(cipher: Cipher, nonce: Source, oneTimeKey: Secret): boolean;
