import type { Secret, Source, TagOperation } from "./secret.js";

export function setUhashKey(
  key: Secret,
  iterations: number,
  l1Key: Secret,
  l2Key: Secret,
  l3Key1: Secret,
  l3Key2: Secret,
): Secret;

/** UHASH of the message, XORed with `pad` from byte `at` on. */
export const uhash: TagOperation<[key: Secret, message: Source | readonly Source[], pad: Secret, at: number]>;

/** The same in steps. The state keeps a copy of the pad, and is used up by finishing. */
export function startUhash(key: Secret, state: Secret, pad: Secret, at: number): Secret;
export function absorbUhash(key: Secret, state: Secret, part: Source): void;
export const finishUhash: TagOperation<[key: Secret, state: Secret]>;
