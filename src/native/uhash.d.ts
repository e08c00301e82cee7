import type { Cipher } from "./cipher.js";
import type { Secret, Source, TagOperation } from "./secret.js";

export function setUhashKey(
  key: Secret,
  iterations: number,
  l1Key: Secret,
  l2Key: Secret,
  l3Key1: Secret,
  l3Key2: Secret,
): Secret;

/**
 * The pad is the nonce, filled with zeros to a block and encrypted. The low `indexBits` of the nonce's last byte are
 * cleared first, and then choose the half or quarter of the block to use. A nonce must have 1 to 16 bytes: any other
 * is a RangeError, or fails to verify.
 */
type Start = [padCipher: Cipher, key: Secret, nonce: Source, indexBits: number];

/** UHASH of the message, XORed with the pad. */
export const uhash: TagOperation<[...Start, message: Source | readonly Source[]]>;

/** The same in steps. The state keeps the pad, and is used up by finishing. */
export function startUhash(...args: [...Start, state: Secret]): Secret;
export function absorbUhash(key: Secret, state: Secret, part: Source): void;
export const finishUhash: TagOperation<[key: Secret, state: Secret]>;
