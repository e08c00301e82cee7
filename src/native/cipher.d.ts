import type { Out, Result, Secret, Source } from "./secret.js";

/** A user's own cipher, as C sees it: one block, and a method that transforms it in place. */
export type ForeignCipher = Uint8Array & { transform(step: number): void };

/** What the operations take as a cipher: an AES key or a user's own cipher. */
export type Cipher = Secret | ForeignCipher;

/** Fills `handle` with an AES key. `release` leaves a shared one alone. */
export function expandKey(handle: Secret, key: Source, isShared: 0 | 1): Secret;
/** Wipes the cipher unless it is borrowed. */
export function release(cipher: Cipher): void;
export function blockSizeOf(cipher: Cipher): number;
export function transformBlock<O extends Out>(
  cipher: Cipher,
  direction: 0 | 1,
  block: Source,
  out: O,
): Result<O>;
