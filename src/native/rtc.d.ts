import type { Source } from "./secret.js";

/** The others refuse every call unless this is true. */
export function hasRtc(): boolean;
/** Undefined if the record is absent or damaged. */
export function readRtc(name: string): Uint8Array | undefined;
/** A RangeError if the value does not fit a slot. */
export function writeRtc(name: string, value: Source): void;
