import type { Source } from "./secret.js";

/** The others refuse every call unless this is true. */
export function hasNvs(): boolean;
/** Undefined only if the record is absent. Any failure throws, with IDF's name for it. */
export function readNvs(namespace: string, name: string): Uint8Array | undefined;
export function writeNvs(namespace: string, name: string, value: Source): void;
