import { utf8 } from "../../core/text.js";
import { closeFile, openFile, protectFile, readFile, writeFile, type Outcome } from "../../native/file.js";
import { Secret } from "../../native/secret.js";

const MAX_PATH_LENGTH = 4096;

/** UTF-8 and a zero byte. XS's own strings may be CESU-8. */
function encodePath(path: string): Uint8Array {
  if (typeof path !== "string") throw new TypeError("path must be a string");
  if (path.length === 0 || path.length > MAX_PATH_LENGTH || path.includes("\0"))
    throw new RangeError(`path must have 1 to ${MAX_PATH_LENGTH} characters, and no zero among them`);
  return utf8(`${path}\0`, "path");
}

/** A file that nothing else has open, whose writes are durable. Its errors name its path. */
export class LockedFile {
  readonly #path: string;
  readonly #file = new Secret();

  constructor(path: string) {
    this.#path = path;
    this.#check("open", openFile(this.#file, encodePath(path)));
  }

  #check(verb: string, outcome: Outcome): number {
    return typeof outcome === "string" ? this.fail(verb, outcome) : outcome;
  }

  fail(verb: string, reason: string): never {
    throw new Error(`cannot ${verb} ${this.#path}: ${reason}`);
  }

  /** Leaves access to the file's owner alone. */
  protect(): void {
    this.#check("protect", protectFile(this.#file));
  }

  /** Gives how many bytes there were. */
  read(at: number, out: Uint8Array): number {
    return this.#check("read", readFile(this.#file, at, out));
  }

  write(at: number, data: Uint8Array): void {
    this.#check("write", writeFile(this.#file, at, data));
  }

  close(): void {
    closeFile(this.#file);
  }
}
