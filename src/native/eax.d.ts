import type { Cipher } from "./cipher.js";
import type { Out, Result, Secret, Source } from "./secret.js";

/** Writes OMAC^t to `block`: of the nonce for 0, and for 1 of the header, which may be absent. */
export function omac(
  cipher: Cipher,
  subkeys: Secret,
  t: 0 | 1,
  message: Source | undefined,
  block: Secret,
): void;

/** `ctr` from the start, with the whole of N as the counter. If `isLast`, N is then wiped. */
export function eaxCtr<O extends Out>(
  cipher: Cipher,
  N: Secret,
  data: Source,
  omitted: number,
  out: O,
  room: number,
  isLast?: true,
): Result<O>;

/** The tag is the start of N xor OMAC^2(ciphertext) xor H. Its place is `tag`, or else the end of `sealed`. */
type TagArguments = [
  cipher: Cipher,
  subkeys: Secret,
  N: Secret,
  H: Secret,
  tagLength: number,
  sealed: Source,
  tag?: Source,
];

/** Wipes N and H. */
export function writeEaxTag(...args: TagArguments): void;
/** Wipes H, and N too unless it matches. */
export function eaxTagMatches(...args: TagArguments): boolean;
