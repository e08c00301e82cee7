import { is, same, shifted } from "./harness.js";

/** `write(out)` must return an `out` that fits exactly, and a view of the start of a longer one. */
export function followsRuleForOut(write, expected) {
  const exact = shifted(new Uint8Array(expected.length), 1);
  is(write(exact), exact);
  same(exact, expected);

  const long = shifted(new Uint8Array(expected.length + 2).fill(0xee), 3);
  const view = write(long);
  same(view, expected);
  is(view.buffer, long.buffer);
  is(view.byteOffset, 3);
  same(long.subarray(expected.length), "eeee");
}
