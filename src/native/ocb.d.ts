// OCB's passes over the header and the data. Names are those of RFC 7253, section 4.
import type { Cipher } from "./cipher.js";
import type { Out, Result, Secret, Source } from "./secret.js";

/** Fills `state` with L_* and its doublings, and room for one message. */
export function setOcbKey(state: Secret, LStar: Secret): Secret;

/** Starts a message at Offset_0, which depends on the nonce and the tag's length. */
export function startOcb(cipher: Cipher, state: Secret, N: Source, tagLength: number): void;

/** Wipes the state of a message that will not be finished. */
export function abandonOcb(state: Secret): void;

/** HASH(K, A). It must be ended before any data. */
export function absorbOcbHeader(cipher: Cipher, state: Secret, part: Source): void;
export function endOcbHeader(cipher: Cipher, state: Secret, lastPart: Source | undefined): void;

/**
 * Encrypts or decrypts all the data, writes the full tag to `Tag`, and wipes the message's state. Being one call, it
 * writes no plaintext if a user's cipher throws. `data`, `omitted`, `out` and `room` are as for `ctr`.
 */
export function cryptOcb<O extends Out>(
  cipher: Cipher,
  state: Secret,
  direction: 0 | 1,
  data: Source,
  omitted: number,
  out: O,
  room: number,
  Tag: Secret,
): Result<O>;

/** The same in parts. `out` takes exactly the blocks that `part` completes, and may overlap it in any way. */
export function updateOcb(
  cipher: Cipher,
  state: Secret,
  direction: 0 | 1,
  part: Source,
  out: Uint8Array,
): void;
/** Writes the last partial block to the start of the block `rest`. */
export function finishOcb(cipher: Cipher, state: Secret, direction: 0 | 1, rest: Secret, Tag: Secret): void;
