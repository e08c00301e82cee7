// Puts a frame together from its fields.
import type { Bytes } from "../core/types.js";
import { copy, resultOf, xorInteger } from "../native/range.js";
import { lengthOf } from "../native/secret.js";

export function totalLength(parts: readonly Bytes[]): number {
  return parts.reduce((sum, part) => sum + lengthOf(part, "part"), 0);
}

export function join(parts: readonly Bytes[], out?: Uint8Array): Uint8Array {
  const whole = resultOf(out, totalLength(parts));
  let at = 0;
  for (const part of parts) {
    const length = lengthOf(part, "part");
    copy(whole, at, part, 0, length);
    at += length;
  }
  return whole;
}

export function concat(...parts: readonly Bytes[]): Uint8Array {
  return join(parts);
}

/** The low `width` bytes, at most 8, of an unsigned integer. */
export function bigEndian(value: number, width: number): Uint8Array {
  const bytes = new Uint8Array(width);
  xorInteger(bytes, 0, width, value);
  return bytes;
}

export function littleEndian(value: number, width: number): Uint8Array {
  return bigEndian(value, width).reverse();
}
