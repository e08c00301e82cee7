import type { Cipher } from "./cipher.js";
import type { Blocks } from "./ecb.js";
import type { Source } from "./secret.js";

/** 0 for none, 1 for PKCS #7, 2 for ISO/IEC 7816-4. */
export type Padding = 0 | 1 | 2;

/** In a stream, `iv` is a Secret that is left holding the last block of ciphertext. */
export function cbcEncrypt(cipher: Cipher, iv: Source, padding: Padding, ...blocks: Blocks): Uint8Array;
/** The same in reverse. The last `omitted` bytes of plaintext are no part of the result. */
export function cbcDecrypt(cipher: Cipher, iv: Source, omitted: number, ...blocks: Blocks): Uint8Array;

/**
 * Deciphers the last block alone, and reads its padding in constant time. Returns 0 if that is malformed, or if `data`
 * is not one or more whole blocks. Of `out`, it only checks the type.
 */
export function cbcPaddingLength(
  cipher: Cipher,
  iv: Source,
  padding: Padding,
  data: Source,
  out: Uint8Array | undefined,
): number;
