import { concat, fromHex, split } from "./bytes.js";

// The longest repeated input that is ever held whole, and the size of the part that stands in for a longer one.
// It is not a multiple of any block size, so that parts end in the middle of blocks.
const PART_LENGTH = 1500;

/** An input held in memory. `whole` is its bytes, and `parts()` yields them in pieces. */
const heldInput = (whole) => ({ length: whole.length, whole, parts: () => split(whole) });

/** An input given as `{hex, count, tail}`. If it is long it has no `whole`, and yields one part many times. */
function repeatedInput(name, { hex, count, tail = "", ...others }) {
  const [other] = Object.keys(others);
  if (other !== undefined) throw new Error(`unhandled field "${name}.${other}"`);
  if (!Number.isSafeInteger(count) || count < 0) throw new TypeError(`"${name}.count" is not a count`);
  const pattern = fromHex(hex, `${name}.hex`);
  const end = fromHex(tail, `${name}.tail`);
  const repeatedLength = pattern.length * count;

  const copies = Math.min(count, Math.ceil(PART_LENGTH / Math.max(pattern.length, 1)));
  const part = new Uint8Array(pattern.length * copies);
  for (let at = 0; at < part.length; at += pattern.length) part.set(pattern, at);
  if (part.length === repeatedLength) return heldInput(concat([part, end]));

  return {
    length: repeatedLength + end.length,
    whole: undefined,
    *parts() {
      let left = repeatedLength;
      for (const step = part.length; left > step; left -= step) yield part;
      yield part.subarray(0, left);
      yield end;
    },
  };
}

/** Gives a stream of a MAC or hash all the parts of an input. */
export function feed(stream, input) {
  for (const part of input.parts()) stream.update(part);
  return stream;
}

/** One case of a vector file. It notes which fields its handler reads, so that none is silently ignored. */
export class Case {
  #fields;
  #unread;

  constructor(fields) {
    this.#fields = fields;
    this.#unread = new Set(Object.keys(fields));
    this.value("id", "string");
  }

  get valid() {
    return this.value("valid", "boolean");
  }

  has(name) {
    return Object.hasOwn(this.#fields, name);
  }

  value(name, type) {
    if (!this.has(name)) throw new Error(`"${name}" is missing`);
    const value = this.#fields[name];
    if (typeof value !== type) throw new TypeError(`"${name}" is not of type ${type}`);
    this.#unread.delete(name);
    return value;
  }

  bytes(name) {
    return fromHex(this.value(name, "string"), name);
  }

  /** A field that may be written out or repeated, such as `message` or `messageRepeat`. */
  input(name) {
    const repeat = `${name}Repeat`;
    return this.has(repeat)
      ? repeatedInput(repeat, this.value(repeat, "object"))
      : heldInput(this.bytes(name));
  }

  /** For an algorithm that has nothing to refuse. */
  expectValid() {
    if (!this.valid) throw new Error("this algorithm has no invalid cases");
  }

  expectAllRead() {
    const [name] = this.#unread;
    if (name !== undefined) throw new Error(`unhandled field "${name}"`);
  }
}
