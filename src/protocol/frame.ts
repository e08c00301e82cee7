// Reading bytes that anyone may have sent.
import { AuthenticationError } from "../core/errors.js";
import { sliceOf } from "../core/slice.js";
import type { Bytes } from "../core/types.js";
import { lengthOf } from "../native/secret.js";

/** The one answer to a frame that is truncated, inconsistent, forged or replayed. */
export function refuse(): never {
  throw new AuthenticationError();
}

/** Reads a received frame from its start. A read past its end refuses the frame. */
export class FrameReader {
  /** A copy of the frame, so that what is parsed is what is authenticated. */
  readonly bytes: Uint8Array;
  #position = 0;

  /** Refuses a frame longer than `most` before copying it. */
  constructor(frame: Bytes, name: string, most: number) {
    const length = lengthOf(frame, name);
    if (length > most) refuse();
    this.bytes = sliceOf(frame, 0, length);
  }

  get position(): number {
    return this.#position;
  }

  get remaining(): number {
    return this.bytes.length - this.#position;
  }

  /** Passes over `length` bytes, and returns where they start. A negative length refuses the frame too. */
  skip(length: number): number {
    const at = this.#position;
    if (length < 0 || length > this.remaining) refuse();
    this.#position = at + length;
    return at;
  }

  /** The next `length` bytes, in an array of their own. */
  take(length: number): Uint8Array {
    return sliceOf(this.bytes, this.skip(length), length);
  }

  byte(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  /** Exact up to 2^53. */
  bigEndian(width: number): number {
    let value = 0;
    for (let at = this.skip(width); at < this.#position; at++) value = 256 * value + (this.bytes[at] ?? 0);
    return value;
  }

  /** Exact up to 2^53. */
  littleEndian(width: number): number {
    let value = 0;
    for (let at = this.skip(width), i = width; i--;) value = 256 * value + (this.bytes[at + i] ?? 0);
    return value;
  }
}
