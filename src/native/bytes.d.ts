import type { Out, Result, Source } from "./secret.js";

export function equal(a: Source, b: Source): boolean;
export function xor<O extends Out>(a: Source, b: Source, out: O): Result<O>;
export function wipe(bytes: Source): void;
export function toHex(bytes: Source): string;
export function fromHex(text: string): Uint8Array;
