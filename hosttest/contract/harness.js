// The little that tests need on a host with no test framework.
import { toHex } from "motecrypt/core/bytes";
import { concat } from "../vectors/bytes.js";

export { flipBit as flipped, seq } from "../vectors/bytes.js";

let passed = 0;
let failed = 0;

/** Runs at once, so that nothing piles up in a small heap. */
export function test(name, body) {
  try {
    body();
    passed++;
  } catch (error) {
    failed++;
    trace(`FAIL ${name}: ${error}\n`);
  }
}

/** `body` starts as a job of its own, so that it has the whole C stack, however the suite was called. */
export async function testAsync(name, body) {
  const [outcome] = await Promise.allSettled([Promise.resolve().then(body)]);
  test(name, () => {
    if (outcome.status === "rejected") throw outcome.reason;
  });
}

export function report() {
  trace(`${passed} passed, ${failed} failed\n`);
  if (failed || !passed) throw new Error("the tests did not pass");
}

export function is(actual, expected, what = "value") {
  if (actual !== expected) throw new Error(`${what} is ${actual}, not ${expected}`);
}

/** `expected` is bytes or hex. */
export function same(actual, expected, what = "result") {
  is(actual instanceof Uint8Array, true, `${what} being a Uint8Array`);
  is(toHex(actual), typeof expected === "string" ? expected : toHex(expected), what);
}

/** `mentions` is text that the message must hold. */
export function throws(Expected, body, mentions = "") {
  try {
    body();
  } catch (error) {
    if (error instanceof Expected && error.message.includes(mentions)) return;
    throw new Error(`${error} where ${Expected.name} "${mentions}" was due`, { cause: error });
  }
  throw new Error(`nothing thrown where ${Expected.name} "${mentions}" was due`);
}

export async function rejects(Expected, promise, mentions) {
  const [outcome] = await Promise.allSettled([promise]);
  throws(
    Expected,
    () => {
      if (outcome.status === "rejected") throw outcome.reason;
    },
    mentions,
  );
}

export const join = (...parts) => concat(parts);

/** A copy that starts `offset` bytes into its buffer. */
export function shifted(bytes, offset) {
  const copy = new Uint8Array(offset + bytes.length + 3).subarray(offset, offset + bytes.length);
  copy.set(bytes);
  return copy;
}

export function inPieces(bytes, size) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) pieces.push(bytes.subarray(at, at + size));
  return pieces;
}

/** The same bytes in every form that the library takes. */
export function forms(bytes) {
  const odd = shifted(bytes, 1);
  const view = new DataView(odd.buffer, 1, bytes.length);
  return [odd, shifted(bytes, 2), shifted(bytes, 3), bytes.slice().buffer, view];
}

/** XS has `transfer`, and Node 20 has `structuredClone`. */
export const detach = (buffer) =>
  buffer.transfer ? buffer.transfer() : globalThis.structuredClone(buffer, { transfer: [buffer] });

/** Values that are not Bytes, though some look like them. */
export const NOT_BYTES = ["00ff", [0, 255], new Uint16Array(8), 16, null, { length: 16, byteLength: 16 }];
