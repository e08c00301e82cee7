import { copy } from "../native/range.js";
import type { Bytes } from "./types.js";

/** Part of any Bytes, in an array of its own. */
export function sliceOf(bytes: Bytes, from: number, length: number): Uint8Array {
  const slice = new Uint8Array(length);
  copy(slice, 0, bytes, from, length);
  return slice;
}
