// Turns a Key into the handle that the native operations take. A user's own cipher becomes one more back end, so
// it runs through the same kernels as AES.
import { ENCRYPT, DECRYPT } from "../core/constants.js";
import { StateError } from "../core/errors.js";
import type { BlockCipher, Key } from "../core/types.js";
import { expandKey, type Cipher } from "../native/cipher.js";
import { Secret } from "../native/secret.js";

/** Under this name an Aes lends its native key. */
export const HANDLE = Symbol();

export function isCipher(key: unknown): key is BlockCipher {
  return typeof (key as Partial<BlockCipher> | undefined)?.encryptBlock === "function";
}

/** The native key of an Aes, or undefined for any other cipher. */
export function aesKeyOf(cipher: BlockCipher): Secret | undefined {
  return (cipher as { readonly [HANDLE]?: Secret })[HANDLE];
}

function adapt(cipher: BlockCipher): Cipher {
  if (![8, 16, 32, 64, 128].includes(cipher.blockSize))
    throw new RangeError("blockSize must be 8, 16, 32, 64 or 128");
  const block = new Uint8Array(cipher.blockSize);
  let isBusy = false;
  return Object.assign(new Uint8Array(block.buffer), {
    // C also calls this with neither direction before it starts, to be refused while nothing has changed.
    transform(step: number) {
      if (isBusy) throw new StateError("a cipher cannot call the object that uses it");
      isBusy = true;
      try {
        if (step === ENCRYPT) cipher.encryptBlock(block, block);
        else if (step === DECRYPT) {
          if (!cipher.decryptBlock) throw new TypeError("this needs a cipher with decryptBlock");
          cipher.decryptBlock(block, block);
        }
      } finally {
        isBusy = false;
      }
    },
  });
}

/** Give the handle to `release` when done: that wipes a key made here, and leaves a borrowed one alone. */
export function acquire(key: Key | Secret): Cipher {
  return isCipher(key) ? (aesKeyOf(key) ?? adapt(key)) : expandKey(new Secret(), key, 0);
}
