import { DECRYPT, ENCRYPT } from "../core/constants.js";
import type { BlockCipher, Bytes } from "../core/types.js";
import { providerOf, setLent } from "../native/aes.js";
import { transformBlock } from "../native/block.js";
import { expandKey } from "../native/cipher.js";
import { destroy, Secret } from "../native/secret.js";
import { HANDLE } from "./handle.js";

/** AES (FIPS 197) with a key of 16, 24 or 32 bytes. Give it to a MAC, AEAD or mode: alone it protects nothing. */
export class Aes implements BlockCipher {
  readonly #key: Secret;

  constructor(key: Bytes) {
    this.#key = expandKey(new Secret(), key);
    setLent(this.#key, 1);
  }

  get blockSize(): number {
    return 16;
  }

  /** The back end that runs this key: `"esp32"` (the chip's peripheral), `"aes-ni"`, `"armv8"` or `"portable"`. */
  get provider(): string {
    return providerOf(this.#key);
  }

  /** @internal */
  get [HANDLE](): Secret {
    return this.#key;
  }

  encryptBlock(block: Bytes, out?: Uint8Array): Uint8Array {
    return transformBlock(this.#key, ENCRYPT, block, out);
  }

  decryptBlock(block: Bytes, out?: Uint8Array): Uint8Array {
    return transformBlock(this.#key, DECRYPT, block, out);
  }

  /** Wipes the key, also for the objects that borrowed it. */
  close(): void {
    setLent(this.#key, 0);
    destroy(this.#key);
  }
}
