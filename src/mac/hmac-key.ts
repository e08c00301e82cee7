import { padKey } from "../native/hmac.js";
import { destroy, lengthOf, Secret, type Source } from "../native/secret.js";

const IPAD = 0x36;
const OPAD = 0x5c;

/**
 * K XOR ipad and K XOR opad (RFC 2104, section 2), for the caller to destroy. `B` is the hash's block size, and `H`
 * gives a digest in a new Secret.
 */
export function paddedKeys(key: Source, B: number, H: (key: Source) => Secret): [Secret, Secret] {
  const hashed = lengthOf(key, "key") > B ? H(key) : undefined;
  try {
    const K = hashed ?? key;
    return [padKey(new Secret(), K, B, IPAD), padKey(new Secret(), K, B, OPAD)];
  } finally {
    if (hashed) destroy(hashed);
  }
}
