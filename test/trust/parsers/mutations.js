// Small changes to a valid input, which keep most of it valid.
import fc from "fast-check";
import { join } from "../../../hosttest/contract/harness.js";

const EDGES = [0, 1, 2, 0x7f, 0x80, 0xfe, 0xff];

const CHANGES = {
  flip: (bytes, at, value) => bytes.with(at, bytes[at] ^ (1 << (value % 8))),
  set: (bytes, at, value) => bytes.with(at, value),
  edge: (bytes, at, value) => bytes.with(at, EDGES[value % EDGES.length]),
  nudge: (bytes, at, value) => bytes.with(at, bytes[at] + (value & 1 ? 1 : -1)),
  saturate: (bytes, at, value) => bytes.slice().fill(value & 1 ? 0xff : 0, at, at + 2 + (value % 7)),
  insert: (bytes, at, value) => join(bytes.subarray(0, at), [value], bytes.subarray(at)),
  remove: (bytes, at, value) => join(bytes.subarray(0, at), bytes.subarray(at + 1 + (value % 4))),
  repeat: (bytes, at, value) => join(bytes.subarray(0, at + (value % 40)), bytes.subarray(at)),
  cut: (bytes, at) => bytes.slice(0, at),
  extend: (bytes, _, value) => join(bytes, new Uint8Array(1 + (value % 17)).fill(value & 0x80 ? value : 0)),
};

const IN_PLACE = ["flip", "set", "edge", "nudge", "saturate"];

const editsOf = (kinds) =>
  fc.array(fc.noBias(fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat(255))), { maxLength: 3 });

/** Lists of edits for `mutate`. Most keep the length. */
export const edits = editsOf([...IN_PLACE, ...Object.keys(CHANGES)]);
export const editsInPlace = editsOf(IN_PLACE);

export function mutate(input, list) {
  return list.reduce(
    (bytes, [kind, place, value]) =>
      bytes.length ? CHANGES[kind](bytes, place % bytes.length, value) : bytes,
    Uint8Array.from(input),
  );
}

export const isSame = (a, b) => Buffer.compare(a, b) === 0;
export const viewOf = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** What `parse` gives, or undefined if it throws the one error that it may. */
export function unlessRefused(Refusal, parse) {
  try {
    return parse();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
