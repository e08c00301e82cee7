// What a radio can do to a frame, and how a receiver may answer.
import { AuthenticationError } from "motecrypt/core/errors";
import { flipped, forms, is, join, NOT_BYTES, seq, throws } from "./harness.js";

export const refused = (body) => throws(AuthenticationError, body);

/** Any error but the documented one fails the test. */
export function accepts(receive, frame) {
  try {
    receive(frame);
    return true;
  } catch (error) {
    if (error instanceof AuthenticationError) return false;
    throw error;
  }
}

/** Every truncation of `frame`, each byte changed in two ways, each bit of the first eight, and longer frames. */
export function* damaged(frame) {
  for (let i = 0; i < frame.length; i++) {
    yield frame.subarray(0, i);
    yield flipped(frame, i);
    yield frame.map((byte, at) => (at === i ? ~byte : byte));
    for (let bit = 0; i < 8 && bit < 8; bit++)
      yield frame.map((byte, at) => (at === i ? byte ^ (1 << bit) : byte));
  }
  for (const extra of [1, 16, 256]) yield join(frame, seq(extra));
}

/** `open` must take `frame` in any form and leave it alone, and refuse any damage with the one documented error. */
export function opensOnlyIntact(frame, name, open) {
  for (const form of [frame, ...forms(frame), frame]) is(typeof open(form), "object");
  for (const other of damaged(frame)) throws(AuthenticationError, () => open(other), "not authentic");
  for (const other of NOT_BYTES) throws(TypeError, () => open(other), name);
}
