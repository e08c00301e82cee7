import type { DigestOperation, StartOperation } from "./hash.js";

export const digestSha512: DigestOperation;
export const startSha512: StartOperation;
export const digestSha384: DigestOperation;
export const startSha384: StartOperation;
