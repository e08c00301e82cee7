import * as native from "../native/bytes.js";
import type { Bytes } from "./types.js";

/** Whether `a` and `b` hold the same bytes, in time that depends only on their lengths. */
export const equal: (a: Bytes, b: Bytes) => boolean = native.equal;

/** `a` XOR `b`, which must be equally long. `out` may be either of them. */
export const xor = native.xor as (a: Bytes, b: Bytes, out?: Uint8Array) => Uint8Array;

/** Overwrites with zeros. It cannot reach copies that the collector left when it moved the buffer. */
export const wipe: (bytes: Bytes) => void = native.wipe;

/** Reads pairs of hex digits of either case, in time that does not depend on them. */
export const fromHex: (text: string) => Uint8Array = native.fromHex;

/** Lower-case hex, in time that does not depend on the bytes. */
export const toHex: (bytes: Bytes) => string = native.toHex;
