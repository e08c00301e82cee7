import type { Padding } from "./cbc.js";
import type { Cipher } from "./cipher.js";
import type { Secret, Source, TagOperation } from "./secret.js";

/** Starts a CBC chain for `absorbChain`, from `iv` or a block of zeros. */
export function startChainAt(cipher: Cipher, chain: Secret, iv?: Source): Secret;

/**
 * The last block of `chain` once it has taken `message` and its padding. `chain` is left as it was. With no padding,
 * zeros fill a partial last block, and an empty message is one block of them.
 */
export const paddedCbcMac: TagOperation<
  [cipher: Cipher, chain: Secret, message: Source | readonly Source[], padding: Padding]
>;
