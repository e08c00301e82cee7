import type { Secret } from "../native/secret.js";

/**
 * Lets a plain Secret through a public signature, as Bytes or as `out`. The library's own constructions hand such
 * arguments straight to the native operations, so a key can pass between them without entering the JavaScript heap.
 * A user's own object must never be given one.
 */
export function asBytes(secret: Secret): Uint8Array {
  return secret as unknown as Uint8Array;
}
