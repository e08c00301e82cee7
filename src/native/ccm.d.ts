import type { Cipher } from "./cipher.js";
import type { Out, Result, Secret, Source } from "./secret.js";

/**
 * How a message starts (SP 800-38C, appendix A). B0 is `flags`, the nonce, then the payload's length; a counter block
 * is the last three bits of `flags`, the nonce, then the count. After B0 comes the header's length, in as many bytes
 * as the low byte of `encoding` says, with the rest of `encoding` in the first two of them.
 */
type Format = [cipher: Cipher, flags: number, nonce: Source, encoding: number];

/**
 * A whole message. The tag has the length that `flags` gives, and follows the ciphertext unless `tag` is given.
 * Returns undefined, having written nothing, if B0 cannot hold the payload's length.
 */
export function sealCcm<O extends Out>(
  ...args: [...Format, aad: Source | undefined, plaintext: Source, out: O, tag?: Uint8Array | undefined]
): Result<O> | undefined;

/** The reverse, which also returns undefined if `out` is short. If the tag is wrong it wipes the result, and returns false. */
export function openCcm<O extends Out>(
  ...args: [...Format, aad: Source | undefined, sealed: Source, out: O, tag?: Source | undefined]
): Result<O> | false | undefined;

/** For a stream: starts `chain` with B0 and the header's length, and writes the first counter block. */
export function startCcm(
  ...args: [...Format, aadLength: number, plaintextLength: number, chain: Secret, Ctr0: Secret]
): void;
