// Reading files and standard input, which is named `-`.
import fs from "node:fs";
import { causeOf, Failure } from "../failure.js";
import { KIB, sizeText } from "../units.js";
import { note } from "./output.js";

export const STANDARD_INPUT = "-";

export const nameOf = (path: string): string => (path === STANDARD_INPUT ? "standard input" : path);

/** Undefined for a pipe, and for what cannot be read, which `chunksOf` reports. */
export function sizeOf(path: string): number | undefined {
  try {
    const stats = path === STANDARD_INPUT ? fs.fstatSync(0) : fs.statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Each chunk is only lent, until the next is asked for. */
export async function* chunksOf(path: string, name = nameOf(path)): AsyncGenerator<Uint8Array, void> {
  const buffer = Buffer.alloc(256 * KIB);
  let file;
  try {
    if (path === STANDARD_INPUT) {
      // Node would give a folder as an empty stream.
      if (fs.fstatSync(0).isDirectory()) throw new Failure("it is a folder");
      if (process.stdin.isTTY) note("reading standard input; Ctrl-D ends it");
      yield* process.stdin as AsyncIterable<Buffer>;
      return;
    }
    file = await fs.promises.open(path);
    for (let length; (length = (await file.read(buffer)).bytesRead);) yield buffer.subarray(0, length);
  } catch (error) {
    throw new Failure(`cannot read ${name}: ${causeOf(error)}`);
  } finally {
    buffer.fill(0);
    await file?.close();
  }
}

/** Stops as soon as the limit is passed. It leaves no copy in its own buffers, since the content may be a key. */
export async function readWhole(path: string, limit: number, name = nameOf(path)): Promise<Uint8Array> {
  const tooLong = () => new Failure(`${name} is longer than the limit of ${sizeText(limit)}`);
  if ((sizeOf(path) ?? 0) > limit) throw tooLong();
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of chunksOf(path, name)) {
      if ((length += chunk.length) > limit) throw tooLong();
      parts.push(new Uint8Array(chunk));
    }
    return Buffer.concat(parts);
  } finally {
    for (const part of parts) part.fill(0);
  }
}

/** Reads a file whole and parses it. A fault in it is told with its name. */
export async function readParsed<Result>(
  path: string,
  limit: number,
  name: string,
  parse: (bytes: Uint8Array) => Result,
): Promise<Result> {
  const bytes = await readWhole(path, limit, name);
  try {
    return parse(bytes);
  } catch (error) {
    throw error instanceof Failure ? new Failure(`cannot use ${name}: ${error.message}`) : error;
  } finally {
    bytes.fill(0);
  }
}
