import { copy, resultOf } from "../native/range.js";
import { destroy, Secret } from "../native/secret.js";

/**
 * The first `length` bytes of T(1) || T(2) || …, where `next` turns `T` from block i - 1 into block i. They are put
 * together in native memory, so `out` may overlap any input, and is untouched after an error.
 */
export function joinBlocks(
  blockLength: number,
  length: number,
  out: Uint8Array | undefined,
  next: (T: Secret, i: number) => void,
): Uint8Array {
  const result = resultOf(out, length);
  const [T, joined] = [new Secret(blockLength), new Secret(length)];
  try {
    for (let i = 1, at = 0; at < length; i++, at += blockLength) {
      next(T, i);
      copy(joined, at, T, 0, Math.min(blockLength, length - at));
    }
    copy(result, 0, joined, 0, length);
    return result;
  } finally {
    destroy(T, joined);
  }
}
