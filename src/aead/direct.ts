// For an AEAD whose operations themselves refuse every argument that `checkSeal` or `checkOpen` would, before they
// write anything. Checking first as well would cost a packet a fifth of its time. So the check follows a failure, and
// if it finds a fault, the shared path reports that in the words that all AEADs use.
import type { Bytes } from "../core/types.js";
import { checkOpen, checkSeal } from "../native/aead.js";
import { Secret } from "../native/secret.js";
import { forged } from "./aead.js";
import { StreamingAead, type StreamingConstruction } from "./stream.js";

export abstract class DirectAead extends StreamingAead {
  readonly #construction: StreamingConstruction;
  readonly #limits: Secret;

  protected constructor(construction: StreamingConstruction) {
    const limits = new Secret();
    super(construction, limits);
    this.#construction = construction;
    this.#limits = limits;
  }

  override seal(nonce: Bytes, plaintext: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    try {
      return construction.encrypt(nonce, plaintext, aad, out, construction.tagLength);
    } catch (error) {
      if (checkSeal(this.#limits, nonce, plaintext, aad, out)) return super.seal(nonce, plaintext, aad, out);
      throw error;
    }
  }

  override open(nonce: Bytes, sealed: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const { tagLength } = construction;
    let plaintext;
    try {
      plaintext = construction.decrypt(nonce, sealed, aad, out, tagLength, sealed);
    } catch (error) {
      if (checkOpen(this.#limits, nonce, sealed, aad, out, tagLength))
        return super.open(nonce, sealed, aad, out);
      throw error;
    }
    if (plaintext) return plaintext;
    // A forgery stops before `out` is looked at, and one of the wrong type is still the caller's mistake.
    checkOpen(this.#limits, nonce, sealed, aad, out, tagLength);
    return forged();
  }
}
