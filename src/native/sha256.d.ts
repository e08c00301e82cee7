import type { DigestOperation, StartOperation } from "./hash.js";

export const digestSha256: DigestOperation;
export const startSha256: StartOperation;
export const digestSha224: DigestOperation;
export const startSha224: StartOperation;
