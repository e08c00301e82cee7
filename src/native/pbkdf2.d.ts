import type { Secret } from "./secret.js";

/** `sum` holds U_1, and becomes U_1 XOR … XOR U_count, where each U is the `nestedHash` of the one before. */
export function iterateHmac(outer: Secret, inner: Secret, sum: Secret, count: number): void;
