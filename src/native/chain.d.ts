import type { Cipher } from "./cipher.js";
import type { Secret, Source, TagOperation } from "./secret.js";

/** Starts a CBC chain: empty, or with a first block that holds a small integer, big-endian. */
export function startChain(cipher: Cipher, chain: Secret, firstBlock?: number): Secret;
export function absorbChain(cipher: Cipher, chain: Secret, part: Source): void;

/**
 * The last block of a CBC chain over `message`. `start` is a chain, which is left as it was, or the `firstBlock` of a
 * new one. `masks` holds two blocks: a complete last block is XORed with the first; any other is padded with `marker`
 * and zeros, and XORed with the second.
 */
export const cbcMac: TagOperation<
  [
    cipher: Cipher,
    start: Secret | number | undefined,
    message: Source | readonly Source[],
    marker: number,
    masks: Secret,
  ]
>;

/**
 * Fills `target`, which may be `block`, with block·x, block·x², …: each is the one before shifted left by a bit, with
 * `polynomial` XORed into its end if a bit fell off.
 */
export function doublings(target: Secret, block: Secret, polynomial: number): void;
