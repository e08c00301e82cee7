import { checkInteger } from "../core/check.js";
import { asBytes } from "../core/secret-bytes.js";
import type { Bytes, HashLike } from "../core/types.js";
import { Hmac } from "../mac/hmac.js";
import { destroy, lengthOf, Secret } from "../native/secret.js";
import { joinBlocks } from "./blocks.js";

/**
 * HKDF (RFC 5869): `length` bytes, at most 255 digests, from a key or shared secret. `salt` and `info` may be empty or
 * undefined. It does nothing to slow the guessing of a password: use `pbkdf2` for that.
 */
export function hkdf(
  hash: HashLike,
  key: Bytes,
  salt: Bytes = new Uint8Array(0),
  info: Bytes = new Uint8Array(0),
  length: number,
  out?: Uint8Array,
): Uint8Array {
  lengthOf(key, "key");
  lengthOf(salt, "salt");
  lengthOf(info, "info");
  const PRK = new Secret();
  // HMAC pads its key with zeros, so an empty salt is the standard's default of HashLen zeros.
  let hmac = new Hmac(hash, salt);
  try {
    checkInteger(length, "length", 0, 255 * hmac.tagLength);
    // Section 2.2: PRK = HMAC-Hash(salt, IKM).
    hmac.sign(key, asBytes(PRK));
    hmac.close();
    hmac = new Hmac(hash, asBytes(PRK));
    // Section 2.3: T(i) = HMAC-Hash(PRK, T(i - 1) | info | i), where T(0) is empty.
    return joinBlocks(hmac.tagLength, length, out, (T, i) => {
      const rest = [info, Uint8Array.of(i)];
      hmac.sign(i === 1 ? rest : [asBytes(T), ...rest], asBytes(T));
    });
  } finally {
    destroy(PRK);
    hmac.close();
  }
}
