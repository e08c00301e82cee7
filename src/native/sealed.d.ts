import type { Secret, Source } from "./secret.js";

type Ciphertext = [state: Secret, ciphertext: Source | undefined, omitted: number];

/**
 * Ends an AEAD's MAC with `ciphertext`, but for its last `omitted` bytes, and wipes the message's state. The tag's
 * place is the end of `buffer`: SIGN writes it there, and VERIFY compares it with what is there.
 */
export interface SealedOperation {
  (...args: [...Ciphertext, tagLength: number, action: 0, buffer: Uint8Array | Secret]): void;
  (...args: [...Ciphertext, tagLength: number, action: 1, buffer: Source]): boolean;
}
