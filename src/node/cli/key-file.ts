import { Failure } from "../failure.js";
import { KIB } from "../units.js";
import { looksLikeKey, parseKey } from "./hex-text.js";
import { readParsed, sizeOf, STANDARD_INPUT } from "./input.js";
import { allows, type Lengths, lengthsText } from "./lengths.js";
import { createPrivateFile } from "./output-file.js";
import { plural } from "./output.js";

const MAX_FILE_LENGTH = 64 * KIB;

export function assertNotKey(path: string): void {
  if (looksLikeKey(path) && sizeOf(path) === undefined)
    throw new Failure(
      "give the name of a key file, and not the key: other users can see a command's arguments",
    );
}

/** `purpose` names the key in a message. The caller wipes the result. No message shows the file's content. */
export async function readKeyFile(path: string, lengths: Lengths, purpose: string): Promise<Uint8Array> {
  assertNotKey(path);
  const name = path === STANDARD_INPUT ? "the key on standard input" : `the key file ${path}`;
  return readParsed(path, MAX_FILE_LENGTH, name, (bytes) => {
    const key = parseKey(bytes);
    if (allows(lengths, key.length)) return key;
    key.fill(0);
    throw new Failure(
      `it holds ${plural(key.length, "byte")} (${2 * key.length} hex digits), and ${purpose} has ${lengthsText(lengths)}`,
    );
  });
}

/** Lends a key to `use`, and then wipes it. */
export async function withKey<Result>(
  reading: Promise<Uint8Array>,
  use: (key: Uint8Array) => Result | Promise<Result>,
): Promise<Result> {
  const key = await reading;
  try {
    return await use(key);
  } finally {
    key.fill(0);
  }
}

export async function writeKeyFile(path: string, key: Uint8Array): Promise<void> {
  const { toHex } = await import("../../core/bytes.js");
  await createPrivateFile(path, `${toHex(key)}\n`);
}
