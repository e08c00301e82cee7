// New keys. Apart from wrap/kw, so that firmware that only unwraps needs no entropy source.
import { checkInteger } from "../core/check.js";
import { asBytes } from "../core/secret-bytes.js";
import { fillRandom } from "../native/random.js";
import { destroy, Secret } from "../native/secret.js";
import { KeyWrap, KeyWrapPadded } from "./kw.js";

/** Under 16 bytes a key can be searched for, and no algorithm here has a use for more than 128. */
function checkKeyLength(length: number): number {
  return checkInteger(length, "length", 16, 128);
}

/** A random key of 16 to 128 bytes. */
export function generateKey(length = 16): Uint8Array {
  return fillRandom(checkKeyLength(length), undefined);
}

/**
 * A random key that you only ever hold wrapped: store or send it, and use it through `wrap.unwrapCipher`. Its bytes
 * never enter the JavaScript heap, unless `wrap` runs on a cipher of your own.
 */
export function generateWrappedKey(wrap: KeyWrap | KeyWrapPadded, length = 16): Uint8Array {
  if (!(wrap instanceof KeyWrap || wrap instanceof KeyWrapPadded))
    throw new TypeError("wrap must be a KeyWrap or a KeyWrapPadded");
  const key = fillRandom(checkKeyLength(length), new Secret());
  try {
    return wrap.wrap(asBytes(key));
  } finally {
    destroy(key);
  }
}
