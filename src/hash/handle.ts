import type { StartOperation } from "../native/hash.js";

/** Under this name a built-in hash lends the operation that starts its native state. */
export const START = Symbol();

/** Undefined for any other hash, even one that inherits from a built-in one: it may have its own `start`. */
export function nativeStartOf(hash: unknown): StartOperation | undefined {
  return Object.getOwnPropertyDescriptor(Object(hash), START)?.value as StartOperation | undefined;
}

/** Under this name an Hmac over a built-in hash lends its two keyed states. */
export const STATES = Symbol();
