import type { Secret } from "./secret.js";

export function providerOf(key: Secret): string;
export function keyLengthOf(key: Secret): number;
/** While a key is lent, `destroy` leaves it alone. */
export function setLent(key: Secret, isLent: 0 | 1): void;
