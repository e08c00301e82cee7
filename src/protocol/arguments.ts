// Checks of the caller's own keys and flags, made before a frame is looked at.
import { isCipher } from "../cipher/handle.js";
import type { Key } from "../core/types.js";
import { checkLength } from "./frame.js";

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
