// SP 800-38A, section 6.1:   C[j] = CIPH(P[j])
import { acquire } from "../cipher/handle.js";
import { DECRYPT, ENCRYPT } from "../core/constants.js";
import type { Bytes, EcbStream, Key } from "../core/types.js";
import { ecb } from "../native/ecb.js";
import { resultOf } from "../native/range.js";
import { holdingBack } from "./block-steps.js";
import { ModeKey } from "./key.js";
import { Stream } from "./stream.js";

/**
 * ECB, over AES or your own cipher, for whole blocks. It takes no IV, so equal blocks of plaintext give equal blocks
 * of ciphertext and the data's patterns show. Use it only where a protocol demands it, and an `Aead` otherwise.
 */
export class Ecb {
  readonly #key: ModeKey;

  constructor(key: Key) {
    this.#key = new ModeKey(acquire(key));
  }

  encrypt(data: Bytes, out?: Uint8Array): Uint8Array {
    return ecb(this.#key.cipher, ENCRYPT, data, out);
  }

  decrypt(data: Bytes, out?: Uint8Array): Uint8Array {
    return ecb(this.#key.cipher, DECRYPT, data, out);
  }

  encryptor(): EcbStream {
    return this.#stream(ENCRYPT);
  }

  decryptor(): EcbStream {
    return this.#stream(DECRYPT);
  }

  #stream(direction: typeof ENCRYPT | typeof DECRYPT): EcbStream {
    const key = this.#key;
    const steps = holdingBack({
      capacity: key.blockSize,
      start: (register) => resultOf(register, 0),
      heldBack: (length) => length % key.blockSize,
      blocks: (_, part, out, held, before, after) =>
        ecb(key.cipher, direction, part, out, held, before, after),
      last: (_, rest, out) => ecb(key.cipher, direction, rest, out),
    });
    return new Stream(key, steps).reset();
  }

  close(): void {
    this.#key.close();
  }
}
