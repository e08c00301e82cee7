import type { Cipher } from "./cipher.js";
import type { Secret, Source } from "./secret.js";

/**
 * Clears the bits of `lowBits` in the nonce's last byte, pads it with zeros to a block, and encrypts that into `pad`.
 * Returns the bits that it cleared, or undefined if the nonce is shorter than `shortest` or longer than a block.
 */
export function encryptNonce(
  cipher: Cipher,
  nonce: Source,
  shortest: number,
  lowBits: number,
  pad: Secret,
  at: number,
): number | undefined;
