import type { DigestOperation, StartOperation } from "./hash.js";

export const digestMd5: DigestOperation;
export const startMd5: StartOperation;
