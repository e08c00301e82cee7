// A user's own hash. It is only ever handed a Uint8Array, and what it gives back is checked.
import { checkInteger } from "../core/check.js";
import { closing } from "../core/closing.js";
import type { HashLike, HashLikeStream } from "../core/types.js";
import { isNative } from "../native/hmac.js";
import { copy } from "../native/range.js";
import { lengthOf, Secret, type Source } from "../native/secret.js";

const MAX_BLOCK_SIZE = 1024;
/** Bytes in other forms are copied in pieces, since a Resource may be larger than the heap. */
const PIECE_LENGTH = 1024;

function checkStream(stream: Partial<HashLikeStream> | undefined): HashLikeStream {
  if (typeof stream?.update !== "function" || typeof stream.finish !== "function")
    throw new TypeError("hash must start a stream that has update and finish");
  return stream as HashLikeStream;
}

export class ForeignStream {
  readonly #stream: HashLikeStream;
  /**
   * Copies of secrets that the stream was given. They are wiped only when it ends: a hash that keeps its parts until
   * `finish` would otherwise hash zeros in place of the key.
   */
  readonly #lent: Uint8Array[] = [];

  constructor(stream: HashLikeStream | undefined) {
    this.#stream = checkStream(stream);
  }

  get canClone(): boolean {
    return typeof this.#stream.clone === "function";
  }

  clone(): ForeignStream {
    if (!this.canClone) throw new TypeError("the hash's stream has no clone");
    return new ForeignStream(this.#stream.clone?.());
  }

  /** `isSecret` is for a key in the heap. A Secret always is one. */
  update(part: Source, isSecret = false): void {
    if (part instanceof Uint8Array) {
      this.#stream.update(part);
      return;
    }
    for (let at = 0, length = lengthOf(part, "part"); at < length; at += PIECE_LENGTH) {
      const piece = new Uint8Array(Math.min(PIECE_LENGTH, length - at));
      copy(piece, 0, part, at, piece.length);
      if (isSecret || isNative(part)) this.#lent.push(piece);
      this.#stream.update(piece);
    }
  }

  /** The digest, for the caller to destroy. It must have `length` bytes, if that is known. */
  finish(length?: number): Secret {
    const result: unknown = this.#stream.finish();
    if (!(result instanceof Uint8Array)) throw new TypeError("the hash's finish must return a Uint8Array");
    try {
      if (length !== undefined && result.length !== length)
        throw new RangeError(`the hash's finish must return ${length} bytes, its digestLength`);
      const digest = new Secret(result.length);
      copy(digest, 0, result, 0, result.length);
      return digest;
    } finally {
      result.fill(0);
    }
  }

  close(): void {
    for (const piece of this.#lent) piece.fill(0);
    this.#stream.close?.();
  }
}

/** Checks a hash, and gives its block size and the length of its digest. */
export function measure(hash: HashLike): [B: number, L: number] {
  if (typeof (hash as Partial<HashLike> | undefined)?.start !== "function")
    throw new TypeError("hash must be a hash such as sha256, or an object with blockSize and start");
  const B = checkInteger(hash.blockSize, "blockSize", 1, MAX_BLOCK_SIZE);
  const L =
    hash.digestLength ??
    closing(new ForeignStream(hash.start()), (stream) => lengthOf(stream.finish(), "digest"));
  return [B, checkInteger(L, "digestLength", 1, B)];
}
