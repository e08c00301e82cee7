// SP 800-38A, section 6.2:   C[0] = IV   C[j] = CIPH(P[j] xor C[j-1])   P[j] = CIPH^-1(C[j]) xor C[j-1]
import { acquire } from "../cipher/handle.js";
import { checkOptions } from "../core/check.js";
import { AuthenticationError } from "../core/errors.js";
import type { Bytes, Key, Mode, ModeStream } from "../core/types.js";
import { cbcDecrypt, cbcEncrypt, cbcPaddingLength, type Padding } from "../native/cbc.js";
import { destroy, type Secret, type Source } from "../native/secret.js";
import { holdingBack } from "./block-steps.js";
import { ModeKey } from "./key.js";
import { checkPadding, UNPADDED } from "./padding.js";
import { Stream } from "./stream.js";

export interface CbcOptions {
  /** With `"none"`, the default, data must be whole blocks. The others add from 1 byte to a whole block. */
  readonly padding?: "none" | "pkcs7" | "iso7816" | undefined;
}

/**
 * CBC, over AES or your own cipher. Each message needs an IV that nobody could have predicted (appendix C): a counter
 * will not do.
 *
 * With padding, `decrypt` throws an `AuthenticationError` and writes nothing if the padding or the ciphertext's length
 * is wrong. Good padding does not make a message authentic. And whoever can submit ciphertexts and tell whether they
 * were refused, by a reply or by its timing, has a padding oracle and can decrypt any message, although the check
 * itself takes constant time. So verify a MAC over the IV and the ciphertext first, or use an `Aead`.
 */
export class Cbc implements Mode {
  readonly #key: ModeKey;
  readonly #padding: Padding;

  constructor(key: Key, options?: CbcOptions) {
    this.#padding = checkPadding(checkOptions(options).padding, "none");
    this.#key = new ModeKey(acquire(key));
  }

  encrypt(iv: Bytes, data: Bytes, out?: Uint8Array): Uint8Array {
    return cbcEncrypt(this.#key.cipher, iv, this.#padding, data, out);
  }

  decrypt(iv: Bytes, data: Bytes, out?: Uint8Array): Uint8Array {
    return this.#decrypt(iv, data, out);
  }

  /** The last block is read first, so that nothing is written if its padding is bad. That ends a stream. */
  #decrypt(iv: Source, data: Source, out: Uint8Array | undefined, register?: Secret): Uint8Array {
    const { cipher } = this.#key;
    if (this.#padding === UNPADDED) return cbcDecrypt(cipher, iv, 0, data, out);
    const paddingLength = cbcPaddingLength(cipher, iv, this.#padding, data, out);
    if (paddingLength > 0) return cbcDecrypt(cipher, iv, paddingLength, data, out);
    if (register) destroy(register);
    throw new AuthenticationError();
  }

  encryptor(iv: Bytes): ModeStream {
    const key = this.#key;
    const n = key.blockSize;
    const steps = holdingBack({
      capacity: n,
      heldBack: (length) => length % n,
      blocks: (C, part, out, held, before, after) =>
        cbcEncrypt(key.cipher, C, UNPADDED, part, out, held, before, after),
      last: (C, rest, out) => cbcEncrypt(key.cipher, C, this.#padding, rest, out),
    });
    return new Stream(key, steps).reset(iv);
  }

  /** Only `finish` checks the padding. By then, `update` has returned the plaintext of every block but the last. */
  decryptor(iv: Bytes): ModeStream {
    const key = this.#key;
    const n = key.blockSize;
    const isPadded = this.#padding !== UNPADDED;
    const steps = holdingBack({
      capacity: n,
      // Any whole block may turn out to be the one with the padding.
      heldBack: (length) => (isPadded && length > 0 ? ((length - 1) % n) + 1 : length % n),
      blocks: (C, part, out, held, before, after) =>
        cbcDecrypt(key.cipher, C, 0, part, out, held, before, after),
      last: (C, rest, out) => this.#decrypt(C, rest, out, C),
    });
    return new Stream(key, steps).reset(iv);
  }

  close(): void {
    this.#key.close();
  }
}
