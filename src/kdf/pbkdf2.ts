import { checkInteger } from "../core/check.js";
import { closing } from "../core/closing.js";
import { asBytes } from "../core/secret-bytes.js";
import type { Bytes, HashLike } from "../core/types.js";
import { STATES } from "../hash/handle.js";
import { Hmac } from "../mac/hmac.js";
import { xor } from "../native/bytes.js";
import { iterateHmac } from "../native/pbkdf2.js";
import { xorInteger } from "../native/range.js";
import { clone, destroy, lengthOf, Secret } from "../native/secret.js";
import { joinBlocks } from "./blocks.js";

const MAX_ITERATIONS = 0x7fffffff;
const MAX_LENGTH = 1 << 20;

/** Turns `T` from U_1 into U_1 XOR … XOR U_c, where U_j = PRF(P, U_(j-1)). */
function iterate(prf: Hmac, T: Secret, c: number): void {
  const states = prf[STATES];
  if (states) {
    iterateHmac(...states, T, c);
    return;
  }
  // A user's own hash is JavaScript, so its loop is too.
  const U = clone(new Secret(), T);
  try {
    for (let j = 2; j <= c; j++) xor(T, prf.sign(asBytes(U), asBytes(U)), T);
  } finally {
    destroy(U);
  }
}

/**
 * PBKDF2 with HMAC (RFC 8018, section 5.2): 1 to 2^20 bytes from a password. It blocks until it is done, and each
 * digest's worth of output costs all the iterations again.
 */
export function pbkdf2(
  hash: HashLike,
  password: Bytes,
  salt: Bytes,
  iterations: number,
  length: number,
  out?: Uint8Array,
): Uint8Array {
  lengthOf(password, "password");
  lengthOf(salt, "salt");
  checkInteger(iterations, "iterations", 1, MAX_ITERATIONS);
  checkInteger(length, "length", 1, MAX_LENGTH);
  // Step 3: T_i = F(P, S, c, i), which starts from U_1 = PRF(P, S || INT(i)).
  return closing(new Hmac(hash, password), (prf) =>
    joinBlocks(prf.tagLength, length, out, (T, i) => {
      const index = new Uint8Array(4);
      xorInteger(index, 0, 4, i);
      prf.sign([salt, index], asBytes(T));
      iterate(prf, T, iterations);
    }),
  );
}
