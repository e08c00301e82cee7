import fs from "node:fs";
import path from "node:path";

const files = new Map<string, string>();

export function addResource(file: string): void {
  files.set(path.basename(file), file);
}

/** The SDK's `Resource`. Node has no read-only buffer, so each one is a copy that no other sees. */
export default class Resource extends ArrayBuffer {
  constructor(name: string) {
    const file = files.get(name);
    if (!file) throw new URIError(`Resource not found: ${name}`);
    const bytes = fs.readFileSync(file);
    super(bytes.length);
    new Uint8Array(this).set(bytes);
  }

  static exists(name: string): boolean {
    return files.has(name);
  }

  static [Symbol.iterator](): Iterator<string> {
    return files.keys();
  }

  override slice(begin?: number, end?: number): ArrayBuffer {
    return new Uint8Array(this).slice(begin, end).buffer;
  }
}
