import type { Bytes } from "../../core/types.js";
import { lengthOf } from "../../native/secret.js";

/** What one page of NVS holds. A file takes the same, so that code moves between the two. */
export const MAX_VALUE_LENGTH = 4000;

/** Gives the value's length. */
export function checkValue(value: Bytes, longest = MAX_VALUE_LENGTH): number {
  const length = lengthOf(value, "value");
  if (length > longest) throw new RangeError(`value must be at most ${longest} bytes`);
  return length;
}
