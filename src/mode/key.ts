import { blockSizeOf, type Cipher } from "../native/cipher.js";
import { destroy, Secret } from "../native/secret.js";

/** The cipher that a mode shares with its streams. */
export class ModeKey {
  cipher: Cipher;
  readonly blockSize: number;

  constructor(cipher: Cipher) {
    this.cipher = cipher;
    this.blockSize = blockSizeOf(cipher);
  }

  /** Throws if the cipher is closed, or is a user's own that is calling back. */
  assertUsable(): void {
    blockSizeOf(this.cipher);
  }

  close(): void {
    destroy(this.cipher);
    // A borrowed cipher lives on. Every operation refuses the empty Secret that takes its place.
    this.cipher = new Secret();
  }
}
