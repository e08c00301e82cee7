import type { Secret, Source, TagOperation } from "./secret.js";

/** `oneTimeKey` is r, then s. */
export const poly1305: TagOperation<[oneTimeKey: Source, message: Source | readonly Source[]]>;

/** The same in steps. The state is used up by finishing. */
export function startPoly1305(state: Secret, oneTimeKey: Source): Secret;
export function absorbPoly1305(state: Secret, part: Source): void;
export const finishPoly1305: TagOperation<[state: Secret]>;
