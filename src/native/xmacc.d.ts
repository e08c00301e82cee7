import type { Secret, Source, TagOperation } from "./secret.js";

/** An empty sum, over the compression function of the hash that `hashState` belongs to. */
export function startXmacc(state: Secret, hashState: Secret, key: Source): Secret;
export function absorbXmacc(state: Secret, part: Source): void;

/** Goes on from `state`, which stays as it is. VERIFY ignores `counter`, and takes the one in the tag. */
export const xmacc: TagOperation<[state: Secret, message: Source | readonly Source[], counter: number]>;
