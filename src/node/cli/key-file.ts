import fs from "node:fs";
import { fromHex } from "../../core/bytes.js";
import { Failure } from "../failure.js";
import { messageOf } from "../gateway/errors.js";

const MAX_FILE_LENGTH = 4096;

/** Stops one byte past the limit, so that the wrong file is refused at once. It may be a pipe. */
function readStart(path: string): string {
  const buffer = Buffer.alloc(MAX_FILE_LENGTH + 1);
  const descriptor = fs.openSync(path, "r");
  try {
    let length = 0;
    for (let read = 1; read > 0 && length < buffer.length; length += read)
      read = fs.readSync(descriptor, buffer, length, buffer.length - length, null);
    return buffer.toString("latin1", 0, length);
  } finally {
    buffer.fill(0);
    fs.closeSync(descriptor);
  }
}

/** A master key, from a file of 32, 48 or 64 hex digits. The caller wipes it. No message shows the file's content. */
export function readKeyFile(path: string): Uint8Array {
  let text;
  try {
    text = readStart(path);
  } catch (error) {
    throw new Failure(`cannot read the key file ${path}: ${messageOf(error)}`);
  }
  const hex = text.trim();
  try {
    if (text.length <= MAX_FILE_LENGTH && [32, 48, 64].includes(hex.length)) return fromHex(hex);
  } catch {
    // Refused below.
  }
  throw new Failure(`the key file ${path} must hold 32, 48 or 64 hex digits`);
}
