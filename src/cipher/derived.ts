// Ciphers for constructions that fix the block size, or that key the cipher themselves.
import type { Bytes, CipherFactory, Key } from "../core/types.js";
import { blockSizeOf, type Cipher } from "../native/cipher.js";
import { copy } from "../native/range.js";
import { destroy, lengthOf, Secret, type Source } from "../native/secret.js";
import { acquire, isCipher } from "./handle.js";

/** Returns the cipher, or destroys it and throws. */
export function requireBlockSize(cipher: Cipher, blockSize: number, algorithm: string): Cipher {
  if (blockSizeOf(cipher) === blockSize) return cipher;
  destroy(cipher);
  throw new RangeError(`${algorithm} needs a cipher whose blockSize is ${blockSize}`);
}

/** For a key that is split or derived from, and so cannot be a cipher. */
export function lengthOfKey(key: Bytes): number {
  if (isCipher(key)) throw new TypeError("key must be bytes: your own cipher goes in the cipher option");
  return lengthOf(key, "key");
}

/** Keys AES with `length` bytes of `source`, or a user's cipher, for which they must pass through the heap. */
export function acquireFrom(
  source: Source,
  from: number,
  length: number,
  factory: CipherFactory | undefined,
): Cipher {
  if (factory === undefined) {
    const key = new Secret(length);
    try {
      copy(key, 0, source, from, length);
      return acquire(key);
    } finally {
      destroy(key);
    }
  }
  if (typeof factory !== "function")
    throw new TypeError("cipher must be a function from key bytes to a BlockCipher");
  const key = new Uint8Array(length);
  try {
    copy(key, 0, source, from, length);
    const cipher: Key = factory(key);
    if (!isCipher(cipher)) throw new TypeError("cipher must return a BlockCipher");
    return acquire(cipher);
  } finally {
    key.fill(0);
  }
}
