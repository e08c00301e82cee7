import type { Secret, Source, TagOperation } from "./secret.js";

/** Fills `state` from a parameter block and a key. A state knows its variant, so the other operations serve both. */
export type StartBlake2 = (
  state: Secret,
  parameters: Source,
  key: Source | undefined,
  isLastNode: 0 | 1,
) => Secret;

export function absorbBlake2(state: Secret, part: Source): void;
/** The digest of what `state` has taken in, then `message`. The state is left as it was. */
export const blake2: TagOperation<[state: Secret, message: Source | readonly Source[]]>;
