// SP 800-38A, section 6.4:   O[0] = IV   O[j] = CIPH(O[j-1])   C[j] = P[j] xor O[j]
import { acquire } from "../cipher/handle.js";
import type { Bytes, Key, Mode, ModeStream } from "../core/types.js";
import { ofb } from "../native/ofb.js";
import { ModeKey } from "./key.js";
import { Stream } from "./stream.js";

/**
 * OFB, over AES or your own cipher, for data of any length. Two messages under one key and IV reveal their XOR. It does
 * not authenticate: prefer an `Aead`.
 */
export class Ofb implements Mode {
  readonly #key: ModeKey;

  constructor(key: Key) {
    this.#key = new ModeKey(acquire(key));
  }

  encrypt(iv: Bytes, data: Bytes, out?: Uint8Array): Uint8Array {
    return ofb(this.#key.cipher, iv, data, 0, out, 0);
  }

  decrypt(iv: Bytes, data: Bytes, out?: Uint8Array): Uint8Array {
    return this.encrypt(iv, data, out);
  }

  encryptor(iv: Bytes): ModeStream {
    const key = this.#key;
    return new Stream(key, {
      update: (O, part, out, position) => ofb(key.cipher, O, part, 0, out, 0, position % key.blockSize),
    }).reset(iv);
  }

  decryptor(iv: Bytes): ModeStream {
    return this.encryptor(iv);
  }

  close(): void {
    this.#key.close();
  }
}
