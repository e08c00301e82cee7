import { acquireFrom, lengthOfKey, requireBlockSize } from "../cipher/derived.js";
import { checkOptions } from "../core/check.js";
import { SIGN, VERIFY } from "../core/constants.js";
import { checkListedTagLength } from "../core/listed-tag-length.js";
import type { Bytes, CipherFactory, Message, NonceMac, NonceMacStream } from "../core/types.js";
import type { Cipher } from "../native/cipher.js";
import { encryptNonce } from "../native/nonce.js";
import { absorbPoly1305, finishPoly1305, poly1305 as evaluate, startPoly1305 } from "../native/poly1305.js";
import { copy } from "../native/range.js";
import { destroy, Secret } from "../native/secret.js";
import { startWithNonce } from "./nonce-stream.js";

const BLOCK = 16;

/**
 * Poly1305 (RFC 8439, section 2.5) under a 32-byte key, r then s. Two messages under one key give the key away.
 * Check a tag with `equal`.
 */
export function poly1305(oneTimeKey: Bytes, message: Message, out?: Uint8Array): Uint8Array {
  return evaluate(oneTimeKey, message, BLOCK, SIGN, out);
}

export interface Poly1305AesOptions {
  /** Only 16: the tag is not defined in any other length. */
  readonly tagLength?: number | undefined;
  /** Your own cipher with 16-byte keys and blocks, in place of AES. */
  readonly cipher?: CipherFactory | undefined;
}

function refuseNonce(): never {
  throw new RangeError("nonce must be 16 bytes");
}

/**
 * Poly1305-AES (Bernstein, 2005): Poly1305 with a fixed r, and s = AES(k, nonce). The key is k, then r, 16 bytes
 * each; the bits of r that must be zero are cleared. Nonces have 16 bytes.
 */
export class Poly1305Aes implements NonceMac {
  readonly #cipher: Cipher;
  /** r, then the s of the latest nonce. */
  readonly #oneTimeKey = new Secret(2 * BLOCK);

  constructor(key: Bytes, options?: Poly1305AesOptions) {
    checkListedTagLength(options, [BLOCK]);
    const { cipher } = checkOptions(options);
    if (lengthOfKey(key) !== 2 * BLOCK) throw new RangeError("key must be 32 bytes: the AES key, then r");
    copy(this.#oneTimeKey, 0, key, BLOCK, BLOCK);
    this.#cipher = requireBlockSize(acquireFrom(key, 0, BLOCK, cipher), BLOCK, "Poly1305-AES");
  }

  get tagLength(): number {
    return BLOCK;
  }

  sign(nonce: Bytes, message: Message, out?: Uint8Array): Uint8Array {
    if (!encryptNonce(this.#cipher, nonce, this.#oneTimeKey)) refuseNonce();
    return evaluate(this.#oneTimeKey, message, BLOCK, SIGN, out);
  }

  verify(nonce: Bytes, message: Message, tag: Bytes): boolean {
    const isNonce = encryptNonce(this.#cipher, nonce, this.#oneTimeKey);
    // Evaluating even for a bad nonce lets a wrong type still throw.
    return evaluate(this.#oneTimeKey, message, BLOCK, VERIFY, tag) && isNonce;
  }

  start(nonce: Bytes): NonceMacStream {
    const key = this.#oneTimeKey;
    return startWithNonce(nonce, {
      owner: key,
      start: (state, nonce: Bytes) => {
        if (!encryptNonce(this.#cipher, nonce, key)) refuseNonce();
        startPoly1305(state, key);
      },
      absorb: absorbPoly1305,
      finish: (state, action, target) => finishPoly1305(state, BLOCK, action, target),
    });
  }

  close(): void {
    destroy(this.#cipher, this.#oneTimeKey);
  }
}
