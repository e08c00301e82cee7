import type { Secret, Source, TagOperation } from "./secret.js";

/** Fills `block` with `key` and zeros up to `blockSize`, every byte XORed with `pad`. */
export function padKey(block: Secret, key: Source, blockSize: number, pad: number): Secret;

/** H(outer || H(inner || message)), where `outer` and `inner` are states of a hash, and stay as they are. */
export const nestedHash: TagOperation<[outer: Secret, inner: Secret, message: Source | readonly Source[]]>;

/** The start of a digest that has been computed elsewhere. */
export const tagFrom: TagOperation<[digest: Secret]>;

/** Whether this is a Secret. On Node, `instanceof` cannot tell. */
export function isNative(bytes: Source): bytes is Secret;
