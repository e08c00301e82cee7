// What the protocols share: reading bytes that anyone may have sent, and checking the arguments that come with them.
import { checkInteger } from "../core/check.js";
import { AuthenticationError } from "../core/errors.js";
import { sliceOf } from "../core/slice.js";
import type { Bytes } from "../core/types.js";
import { lengthOf } from "../native/secret.js";

/** The one answer to a frame that is truncated, inconsistent, forged or replayed. */
export function refuse(): never {
  throw new AuthenticationError();
}

/** The length of the caller's own argument, which must be from `least` to `most`. */
export function checkLength(bytes: Bytes, name: string, least: number, most = least): number {
  const length = lengthOf(bytes, name);
  if (length >= least && length <= most) return length;
  throw new RangeError(`${name} must be ${least === most ? least : `${least} to ${most}`} bytes`);
}

/** A copy of the caller's own argument, checked likewise. */
export function copyOf(bytes: Bytes, name: string, least: number, most = least): Uint8Array {
  return sliceOf(bytes, 0, checkLength(bytes, name, least, most));
}

/** The last counter seen, or -1 for `null`. It has no default, so that no receiver accepts replays by oversight. */
export function checkLastCounter(last: number | null, name: string, most: number): number {
  if (last === null) return -1;
  if (typeof last !== "number")
    throw new TypeError(`${name} must be a number, or null before the first frame`);
  return checkInteger(last, name, 0, most);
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
