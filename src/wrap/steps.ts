// The wrapping function W and its inverse (RFC 3394, sections 2.2.1 and 2.2.2, in their index form).
//
// Both work in place on A || R[1] || … || R[n], in semiblocks of 8 bytes. B is one block of working room, whose
// first half carries A from step to step.
import { DECRYPT, ENCRYPT } from "../core/constants.js";
import { transformBlock } from "../native/block.js";
import type { Cipher } from "../native/cipher.js";
import { copy, xorInteger } from "../native/range.js";
import type { Secret } from "../native/secret.js";

export const SEMIBLOCK = 8;

export function wrapSteps(K: Cipher, B: Secret, R: Secret, n: number): void {
  copy(B, 0, R, 0, SEMIBLOCK);
  for (let j = 0; j <= 5; j++) {
    for (let i = 1; i <= n; i++) {
      copy(B, SEMIBLOCK, R, SEMIBLOCK * i, SEMIBLOCK);
      transformBlock(K, ENCRYPT, B, B); // B = AES(K, A | R[i])
      xorInteger(B, 0, SEMIBLOCK, n * j + i); // A = MSB(64, B) ^ t
      copy(R, SEMIBLOCK * i, B, SEMIBLOCK, SEMIBLOCK); // R[i] = LSB(64, B)
    }
  }
  copy(R, 0, B, 0, SEMIBLOCK);
}

export function unwrapSteps(K: Cipher, B: Secret, R: Secret, n: number): void {
  copy(B, 0, R, 0, SEMIBLOCK);
  for (let j = 5; j >= 0; j--) {
    for (let i = n; i >= 1; i--) {
      xorInteger(B, 0, SEMIBLOCK, n * j + i);
      copy(B, SEMIBLOCK, R, SEMIBLOCK * i, SEMIBLOCK);
      transformBlock(K, DECRYPT, B, B); // B = AES-1(K, (A ^ t) | R[i]), and A = MSB(64, B)
      copy(R, SEMIBLOCK * i, B, SEMIBLOCK, SEMIBLOCK); // R[i] = LSB(64, B)
    }
  }
  copy(R, 0, B, 0, SEMIBLOCK);
}
