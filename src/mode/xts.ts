// IEEE 1619-2007, section 5, and SP 800-38E. For block j of the data unit whose tweak is i:
//
//   Key = Key1 | Key2   T = AES-enc(Key2, i) ⊗ α^j   C = AES-enc(Key1, P xor T) xor T
import { acquireFrom, lengthOfKey, requireBlockSize } from "../cipher/derived.js";
import { checkOptions } from "../core/check.js";
import { DECRYPT, ENCRYPT } from "../core/constants.js";
import type { Bytes, CipherFactory, Mode, ModeStream } from "../core/types.js";
import { transformBlock } from "../native/block.js";
import { equal, wipe } from "../native/bytes.js";
import { copy } from "../native/range.js";
import { clone, destroy, lengthOf, Secret, type Source } from "../native/secret.js";
import { xts } from "../native/xts.js";
import { holdingBack } from "./block-steps.js";
import { ModeKey } from "./key.js";
import { checkIv, Stream } from "./stream.js";

export interface XtsOptions {
  /** Keys your own cipher, whose blocks have 16 bytes, with each half of the key. The default is AES. */
  readonly cipher?: CipherFactory | undefined;
  /** Permits encrypting under a key whose halves are equal. Decrypting always may. */
  readonly allowEqualKeys?: boolean | undefined;
}

type Direction = typeof ENCRYPT | typeof DECRYPT;

const BLOCK = 16;
/** SP 800-38E, section 4: a data unit has at most 2^20 blocks. */
const LONGEST = BLOCK << 20;

function refuseLength(): never {
  throw new RangeError(`data must be ${BLOCK} to ${LONGEST} bytes`);
}

function checkUnit(data: Source): Source {
  const length = lengthOf(data, "data");
  return length < BLOCK || length > LONGEST ? refuseLength() : data;
}

function hasEqualHalves(key: Bytes, half: number): boolean {
  const first = new Secret(half);
  const second = new Secret(half);
  copy(first, 0, key, 0, half);
  copy(second, 0, key, half, half);
  const isEqual = equal(first, second);
  destroy(first, second);
  return isEqual;
}

/**
 * XTS with ciphertext stealing, for storage that has no room for a nonce or a tag. `key` is the data key, then the
 * tweak key. `iv` is the tweak: the sector's number in 16 bytes, little-endian. Each call or stream takes one sector,
 * of 16 bytes to 16 MiB.
 *
 * It does not authenticate, and it shows which blocks of a rewritten sector are unchanged. With equal halves of the
 * key, whoever can have one chosen block decrypted learns T, so encrypting with them needs `allowEqualKeys`.
 */
export class Xts implements Mode {
  readonly #key1: ModeKey;
  readonly #key2: ModeKey;
  readonly #mayEncrypt: boolean;
  readonly #T = new Secret(BLOCK);

  constructor(key: Bytes, options?: XtsOptions) {
    const { cipher, allowEqualKeys } = checkOptions(options);
    const half = lengthOfKey(key) / 2;
    if (cipher === undefined && half !== 16 && half !== 24 && half !== 32)
      throw new RangeError("key must be 32, 48 or 64 bytes");
    if (half === 0 || half % 1 !== 0) throw new RangeError("key must be two keys of one length");
    this.#mayEncrypt = allowEqualKeys === true || !hasEqualHalves(key, half);
    this.#key1 = new ModeKey(requireBlockSize(acquireFrom(key, 0, half, cipher), BLOCK, "XTS"));
    this.#key2 = new ModeKey(requireBlockSize(acquireFrom(key, half, half, cipher), BLOCK, "XTS"));
  }

  /** The T of block 0, for the caller to wipe. */
  #start(direction: Direction, iv: Bytes): Secret {
    if (direction === ENCRYPT && !this.#mayEncrypt)
      throw new RangeError("encrypting under a key with equal halves needs allowEqualKeys");
    return transformBlock(this.#key2.cipher, ENCRYPT, checkIv(iv, BLOCK), this.#T);
  }

  #transform(direction: Direction, iv: Bytes, data: Bytes, out: Uint8Array | undefined): Uint8Array {
    const T = this.#start(direction, iv);
    try {
      return xts(this.#key1.cipher, direction, T, checkUnit(data), out);
    } finally {
      wipe(T);
    }
  }

  encrypt(iv: Bytes, data: Bytes, out?: Uint8Array): Uint8Array {
    return this.#transform(ENCRYPT, iv, data, out);
  }

  decrypt(iv: Bytes, data: Bytes, out?: Uint8Array): Uint8Array {
    return this.#transform(DECRYPT, iv, data, out);
  }

  encryptor(iv: Bytes): ModeStream {
    return this.#stream(ENCRYPT, iv);
  }

  decryptor(iv: Bytes): ModeStream {
    return this.#stream(DECRYPT, iv);
  }

  #stream(direction: Direction, iv: Bytes): ModeStream {
    const key = this.#key1;
    const steps = holdingBack({
      capacity: 2 * BLOCK,
      start: (T, tweak) => {
        clone(T, this.#start(direction, tweak));
        wipe(this.#T);
      },
      // The last whole block waits too, since a partial block would steal from it.
      heldBack: (length) => (length > LONGEST ? refuseLength() : Math.min(length, BLOCK + (length % BLOCK))),
      blocks: (T, part, out, held, before, after) =>
        xts(key.cipher, direction, T, part, out, held, before, after),
      last: (T, rest, out) => xts(key.cipher, direction, T, checkUnit(rest), out),
    });
    return new Stream(key, steps).reset(iv);
  }

  close(): void {
    this.#key1.close();
    this.#key2.close();
    destroy(this.#T);
  }
}
