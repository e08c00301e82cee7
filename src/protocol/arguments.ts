// Checks of the caller's own arguments. They come before any look at a frame, so that a frame cannot hide a mistake.
import { isCipher } from "../cipher/handle.js";
import { checkInteger } from "../core/check.js";
import { sliceOf } from "../core/slice.js";
import type { Bytes, Key } from "../core/types.js";
import { lengthOf } from "../native/secret.js";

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

/** 16 bytes, or a cipher with AES's block size. */
export function checkAes128(key: Key | undefined, name: string): Key {
  if (key === undefined) throw new TypeError(`${name} is needed`);
  if (!isCipher(key)) checkLength(key, name, 16);
  else if (key.blockSize !== 16) throw new RangeError(`${name} must have a blockSize of 16`);
  return key;
}

/** `bit` if the flag is set, and 0 if it is false or absent. */
export function bitFor(flag: unknown, name: string, bit: number): number {
  if (flag !== undefined && typeof flag !== "boolean") throw new TypeError(`${name} must be true or false`);
  return flag ? bit : 0;
}

export function checkObject<Fields extends object>(fields: Fields, name: string): Fields {
  const given: unknown = fields;
  if (typeof given !== "object" || given === null) throw new TypeError(`${name} must be an object`);
  return fields;
}

export function checkChoice<Choice>(value: Choice, name: string, first: Choice, second: Choice): Choice {
  if (value === first || value === second) return value;
  const Problem = typeof value === typeof first ? RangeError : TypeError;
  throw new Problem(`${name} must be ${String(first)} or ${String(second)}`);
}
