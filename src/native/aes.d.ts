import type { Secret } from "./secret.js";

export function providerOf(key: Secret): string;
export function keyLengthOf(key: Secret): number;
