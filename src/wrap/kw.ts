import { Aes } from "../cipher/aes.js";
import { requireBlockSize } from "../cipher/derived.js";
import { acquire } from "../cipher/handle.js";
import { DECRYPT, ENCRYPT } from "../core/constants.js";
import { AuthenticationError } from "../core/errors.js";
import { asBytes } from "../core/secret-bytes.js";
import type { Bytes, Key } from "../core/types.js";
import { transformBlock } from "../native/block.js";
import type { Cipher } from "../native/cipher.js";
import { copy, orOfLast, readInteger, resultOf, xorInteger } from "../native/range.js";
import { assertOpen, destroy, lengthOf, Secret } from "../native/secret.js";
import { SEMIBLOCK, unwrapSteps, wrapSteps } from "./steps.js";

/** Unwrapping takes six block operations for every 8 bytes before it can refuse anything, so it has a limit. */
const MAX_KEY_LENGTH = 1 << 20;

/** How the two variants differ: what they put in A, the first semiblock of R, and how they check it. */
interface Variant {
  /** The least n, in semiblocks of key. */
  readonly fewest: number;
  checkLength(length: number): void;
  setInitialValue(R: Secret, length: number): void;
  /** The key's length, or -1. What was decrypted steers nothing until this verdict. */
  checkInitialValue(R: Secret, n: number): number;
}

/** RFC 3394, section 2.2.3.1: A is eight bytes of A6. */
const UNPADDED: Variant = Object.freeze({
  fewest: 2,
  checkLength(length: number) {
    if (length < 16 || length > MAX_KEY_LENGTH || length % SEMIBLOCK)
      throw new RangeError(
        `key must be 16 to ${MAX_KEY_LENGTH} bytes, a multiple of 8; KeyWrapPadded takes others`,
      );
  },
  setInitialValue(R: Secret) {
    xorInteger(R, 0, 4, 0xa6a6a6a6);
    xorInteger(R, 4, 4, 0xa6a6a6a6);
  },
  checkInitialValue(R: Secret, n: number) {
    const wrong =
      (readInteger(R, 0, 3) ^ 0xa6a6a6) | (readInteger(R, 3, 3) ^ 0xa6a6a6) | (readInteger(R, 6, 2) ^ 0xa6a6);
    return wrong ? -1 : SEMIBLOCK * n;
  },
});

/** RFC 5649, section 3: A is A65959A6, then the key's length, MLI. The key is padded with up to seven zeros. */
const PADDED: Variant = Object.freeze({
  fewest: 1,
  checkLength(length: number) {
    if (length < 1 || length > MAX_KEY_LENGTH)
      throw new RangeError(`key must be 1 to ${MAX_KEY_LENGTH} bytes`);
  },
  setInitialValue(R: Secret, length: number) {
    xorInteger(R, 0, 4, 0xa65959a6);
    xorInteger(R, 4, 4, length);
  },
  checkInitialValue(R: Secret, n: number) {
    // No key that is allowed here needs MLI's first byte, so that must be zero.
    const MLI = readInteger(R, 5, 3);
    const b = SEMIBLOCK * n - MLI;
    const wrongPrefix = (readInteger(R, 0, 3) ^ 0xa65959) | (readInteger(R, 3, 2) ^ 0xa600);
    const wrong = wrongPrefix | (b & ~7) | orOfLast(R, SEMIBLOCK * n, SEMIBLOCK, b & 7);
    return wrong ? -1 : MLI;
  },
});

abstract class KeyWrapBase {
  readonly #variant: Variant;
  readonly #kek: Cipher;
  /** Holds nothing of interest: it only tells whether this object is closed, since the cipher may be borrowed. */
  readonly #life = new Secret(0);

  protected constructor(kek: Key, variant: Variant) {
    this.#variant = variant;
    this.#kek = requireBlockSize(acquire(kek), 2 * SEMIBLOCK, "key wrap");
  }

  /** Returns the key, padded to a multiple of 8 bytes, encrypted and 8 bytes longer. */
  wrap(key: Bytes, out?: Uint8Array): Uint8Array {
    assertOpen(this.#life);
    const length = lengthOf(key, "key");
    this.#variant.checkLength(length);
    const n = (length + SEMIBLOCK - 1) >> 3;
    const wrapped = resultOf(out, SEMIBLOCK * (n + 1));
    const R = new Secret(SEMIBLOCK * (n + 1));
    const B = new Secret(2 * SEMIBLOCK);
    try {
      this.#variant.setInitialValue(R, length);
      copy(R, SEMIBLOCK, key, 0, length);
      // RFC 5649, section 4.1: a single semiblock is encrypted with A as one block.
      if (n === 1) transformBlock(this.#kek, ENCRYPT, R, R);
      else wrapSteps(this.#kek, B, R, n);
      copy(wrapped, 0, R, 0, SEMIBLOCK * (n + 1));
      return wrapped;
    } finally {
      destroy(R, B);
    }
  }

  /** Returns the key, or throws an `AuthenticationError` and leaves `out` as it was. */
  unwrap(wrapped: Bytes, out?: Uint8Array): Uint8Array {
    assertOpen(this.#life);
    const size = lengthOf(wrapped, "wrapped");
    if (out !== undefined) resultOf(out, 0);
    const n = (size >> 3) - 1;
    if (size > MAX_KEY_LENGTH + SEMIBLOCK || size % SEMIBLOCK || n < this.#variant.fewest)
      throw new AuthenticationError();
    const R = new Secret(size);
    const B = new Secret(2 * SEMIBLOCK);
    try {
      copy(R, 0, wrapped, 0, size);
      if (n === 1) transformBlock(this.#kek, DECRYPT, R, R);
      else unwrapSteps(this.#kek, B, R, n);
      const length = this.#variant.checkInitialValue(R, n);
      if (length < 0) throw new AuthenticationError();
      const key = resultOf(out, length);
      copy(key, 0, R, SEMIBLOCK, length);
      return key;
    } finally {
      destroy(R, B);
    }
  }

  /**
   * Unwraps an AES key straight into a cipher, so that its bytes never enter the JavaScript heap. Anything else is an
   * `AuthenticationError`, an authentic key of another length too. Close the cipher when you are done with it.
   */
  unwrapCipher(wrapped: Bytes): Aes {
    const key = new Secret(0);
    try {
      const length = lengthOf(this.unwrap(wrapped, asBytes(key)), "key");
      if (length !== 16 && length !== 24 && length !== 32) throw new AuthenticationError("not an AES key");
      return new Aes(asBytes(key));
    } finally {
      destroy(key);
    }
  }

  /** Wipes the key-encryption key. */
  close(): void {
    destroy(this.#kek, this.#life);
  }
}

/** AES Key Wrap (RFC 3394; KW in SP 800-38F), as WPA2 uses it, for keys of 16 bytes or more in multiples of 8. */
export class KeyWrap extends KeyWrapBase {
  constructor(kek: Key) {
    super(kek, UNPADDED);
  }
}

/** AES Key Wrap with Padding (RFC 5649; KWP in SP 800-38F), for keys of any length from 1 byte. */
export class KeyWrapPadded extends KeyWrapBase {
  constructor(kek: Key) {
    super(kek, PADDED);
  }
}
