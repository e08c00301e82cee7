// GCM's authentication and counter. Names and steps are those of SP 800-38D, section 7.1.
import type { Cipher } from "./cipher.js";
import type { SealedOperation } from "./sealed.js";
import type { Out, Result, Secret, Source } from "./secret.js";

/** Fills `gmac` with the hash subkey, and room for one message. */
export function setGmacKey(gmac: Secret, H: Secret): Secret;

/** Starts a message: keeps the pre-counter block J0 (step 2) and its encryption, and hashes A, padded. */
export function startGmac(cipher: Cipher, gmac: Secret, IV: Source, A: Source | undefined): void;

/**
 * Step 3: GCTR(inc32(J0), data), from byte `position` of the message on. With no `position`, `data` is the whole
 * message, and J0 is then wiped. The last four arguments are as for `ctr`.
 */
export function gctr<O extends Out>(
  cipher: Cipher,
  gmac: Secret,
  position: number | undefined,
  data: Source,
  omitted: number,
  out: O,
  room: number,
): Result<O>;

/** Wipes the state of a message that will not be finished. */
export function abandonGmac(gmac: Secret): void;

/** For a stream, which starts with no A: parts of A until the header is ended, then parts of C. */
export function absorbGmac(gmac: Secret, part: Source): void;
export function endGmacHeader(gmac: Secret): void;

/** Hashes the rest of C and the lengths into S (step 5). The tag is the start of S xor CIPH(J0) (step 6). */
export const finishGmac: SealedOperation;
