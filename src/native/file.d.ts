// native/binding/mote_platform_file.h says what each of these promises.
import type { Secret, Source } from "./secret.js";

/** A number on success, or why the system refused. */
export type Outcome = number | string;

/** `path` is UTF-8, and ends in a zero byte. The lock lasts until `closeFile`, even if `file` is collected. */
export function openFile(file: Secret, path: Uint8Array): Outcome;
export function protectFile(file: Secret): Outcome;
/** Gives how many bytes it read, which is fewer than `out` takes only at the end of the file. */
export function readFile(file: Secret, at: number, out: Uint8Array): Outcome;
export function writeFile(file: Secret, at: number, data: Source): Outcome;
/** May be called twice, and after an `openFile` that failed. */
export function closeFile(file: Secret): void;
