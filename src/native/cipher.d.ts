import type { Secret, Source } from "./secret.js";

/** A user's own cipher, as C sees it: one block, and a method that transforms it in place. */
export type ForeignCipher = Uint8Array & { transform(step: number): void };

/** What the operations take as a cipher: an AES key or a user's own cipher. */
export type Cipher = Secret | ForeignCipher;

/** Fills `handle` with an AES key. */
export function expandKey(handle: Secret, key: Source): Secret;
export function blockSizeOf(cipher: Cipher): number;
