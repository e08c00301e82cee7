import type { Out, Result, Secret, Source, TagOperation } from "./secret.js";

/** Each hash has these two operations of its own. A state knows its hash, so the others serve them all. */
export type DigestOperation = <O extends Out>(message: Source | readonly Source[], out?: O) => Result<O>;
export type StartOperation = (state: Secret) => Secret;

export function absorbHash(state: Secret, part: Source): void;
/** The state is used up. */
export const finishHash: TagOperation<[state: Secret]>;
