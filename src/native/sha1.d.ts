import type { DigestOperation, StartOperation } from "./hash.js";

export const digestSha1: DigestOperation;
export const startSha1: StartOperation;
