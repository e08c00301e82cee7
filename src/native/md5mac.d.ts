import type { Secret, Source, TagOperation } from "./secret.js";

/** What a hash's state has made of its whole blocks, with no padding. */
export function chainingValue(state: Secret, out: Secret): Secret;

/** A state of MD5 that starts from `K0`, and adds word r of `K1` to the constants of round r. */
export function startKeyedMd5(state: Secret, K0: Secret, K1: Secret): Secret;

/** Goes on from `state`, which stays as it is: `message`, the hash's usual padding, then `lastBlock`. */
export const envelope: TagOperation<[state: Secret, message: Source | readonly Source[], lastBlock: Secret]>;
