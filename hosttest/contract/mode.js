// What every Mode must do. The vectors fix the values; this holds all ways of calling to one value.
import { StateError } from "motecrypt/core/errors";
import { forms, inPieces, is, join, NOT_BYTES, same, seq, shifted, test, throws } from "./harness.js";

const EMPTY = () => new Uint8Array(0);
const blank = (length) => new Uint8Array(length).fill(0xee);

/** `run(out)` with an `out` of `room` bytes, which must be written to and no further than the result. */
function into(room, run) {
  const out = shifted(blank(room), 3);
  const result = run(out);
  is(result.buffer, out.buffer);
  is(result.byteOffset, 3);
  same(out.subarray(result.length), blank(room - result.length), "the rest of out");
  return result;
}

/**
 * A subject is `{name, make(), blockSize?, hasIv?, unit?, shortest?}`: its messages are multiples of `unit` bytes, and
 * no shorter than `shortest`.
 */
export function modeContract({ name, make, blockSize = 16, hasIv = true, unit = 1, shortest = 0 }) {
  const iv = seq(blockSize, 0x60);
  const lead = hasIv ? [iv] : [];
  // Longer than a kernel's batch.
  const message = seq(unit * Math.ceil(150 / unit), 7);

  const check = (title, body) => {
    for (const direction of ["encrypt", "decrypt"])
      test(`${name} ${direction} ${title}`, () => {
        const mode = make();
        const pairOf = (plaintext) => {
          const pair = [plaintext, mode.encrypt(...lead, plaintext)];
          return direction === "encrypt" ? pair : pair.reverse();
        };
        const [input, expected] = pairOf(message);
        const run = (...args) => mode[direction](...lead, ...args);
        const start = () => mode[`${direction}or`](...lead);
        body({ mode, direction, run, start, input, expected, pairOf });
        mode.close();
      });
  };
  const feed = (stream, parts) => join(...parts.map((part) => stream.update(part)), stream.finish());

  check("gives one result for any split", ({ start, input, expected }) => {
    const stream = start();
    for (let at = 0; at <= input.length; at++)
      same(
        feed(stream.reset(...lead), [input.subarray(0, at), input.subarray(at)]),
        expected,
        `cut at ${at}`,
      );
    const bytewise = inPieces(input, 1).flatMap((byte) => [byte, EMPTY()]);
    same(feed(stream.reset(...lead), bytewise), expected);
  });

  check("takes every short length, down to the least", ({ run, start, pairOf }) => {
    for (let length = shortest; length <= 50; length += unit) {
      const [input, expected] = pairOf(seq(length));
      same(run(input), expected, `${length} bytes`);
      same(feed(start(), inPieces(input, 5)), expected, `${length} bytes, streamed`);
    }
  });

  check("takes every form of bytes", ({ mode, direction, run, start, input, expected, pairOf }) => {
    for (const form of forms(input)) {
      same(run(form), expected);
      same(feed(start(), [form]), expected);
    }
    for (const form of hasIv ? forms(iv) : []) {
      same(mode[direction](form, input), expected);
      same(feed(start().reset(form), [input]), expected);
    }
    const [least, result] = pairOf(seq(shortest));
    for (const form of forms(least)) same(run(form), result);
  });

  check("follows the rule for out", ({ run, start, input, expected }) => {
    const exact = shifted(blank(expected.length), 1);
    is(run(input, exact), exact);
    same(exact, expected);
    same(
      into(expected.length + 2, (out) => run(input, out)),
      expected,
    );

    const stream = start();
    const parts = inPieces(input, 23).map((part) =>
      into(part.length + blockSize, (out) => stream.update(part, out)),
    );
    same(
      join(
        ...parts,
        into(2 * blockSize, (out) => stream.finish(out)),
      ),
      expected,
    );
  });

  check("works in place", ({ run, start, input, expected }) => {
    const inPlace = (part, offset, call) => {
      const buffer = shifted(join(part, blank(blockSize)), offset);
      return call(buffer.subarray(0, part.length), buffer);
    };
    for (const offset of [0, 1, 2, 3]) same(inPlace(input, offset, run), expected);
    for (const size of [1, 7, blockSize, blockSize + 1, 45]) {
      const stream = start();
      const parts = inPieces(input, size).map((part) =>
        inPlace(part, 1, (...args) => stream.update(...args)),
      );
      same(join(...parts, stream.finish()), expected, `pieces of ${size}`);
    }
  });

  check(
    "refuses another overlap untouched, or gets it right",
    ({ mode, direction, run, start, input, expected }) => {
      for (const shift of [-blockSize, -1, 1, blockSize]) {
        for (const call of [
          run,
          (data, out) => ((stream) => join(stream.update(data, out), stream.finish()))(start()),
        ]) {
          const whole = join(blank(blockSize), input, blank(2 * blockSize));
          const data = whole.subarray(blockSize, blockSize + input.length);
          try {
            same(call(data, whole.subarray(blockSize + shift)), expected);
          } catch (error) {
            if (!(error instanceof RangeError)) throw error;
            same(data, input);
          }
        }
      }
      if (!hasIv) return;
      const out = join(iv, blank(expected.length));
      same(mode[direction](out.subarray(0, blockSize), input, out), expected, "an out that covers the IV");
    },
  );

  check(
    "names a wrong argument, writes nothing, and goes on working",
    ({ mode, direction, run, start, input, expected }) => {
      const out = blank(expected.length);
      const stream = start();
      const [head, tail] = [stream.update(input.subarray(0, 5)), input.subarray(5)];
      for (const wrong of [...NOT_BYTES, undefined]) {
        throws(TypeError, () => run(wrong, out), "data");
        throws(TypeError, () => stream.update(wrong, out), "part");
        if (!hasIv) continue;
        throws(TypeError, () => mode[direction](wrong, input, out), "iv");
        throws(TypeError, () => stream.reset(wrong), "iv");
      }
      for (const length of hasIv ? [0, blockSize - 1, blockSize + 1] : []) {
        throws(RangeError, () => mode[direction](seq(length), input, out), "iv");
        throws(RangeError, () => stream.reset(seq(length)), "iv");
      }
      for (const wrong of [...NOT_BYTES, out.buffer]) {
        throws(TypeError, () => run(input, wrong), "out");
        throws(TypeError, () => stream.update(tail, wrong), "out");
      }
      throws(RangeError, () => run(input, out.subarray(1)), "out");
      throws(RangeError, () => stream.update(tail, out.subarray(0, 5)), "out");
      same(out, blank(out.length));
      const body = stream.update(tail);
      throws(TypeError, () => stream.finish("00"), "out");
      if (head.length + body.length < expected.length)
        throws(RangeError, () => stream.finish(EMPTY()), "out");
      same(join(head, body, stream.finish()), expected);
      same(run(input), expected);
    },
  );

  if (unit > 1 || shortest > 0)
    check("refuses a length that it cannot take", ({ run, start, input, expected }) => {
      const out = blank(input.length);
      const cut = shortest ? shortest - 1 : unit + 1;
      for (const length of [1, cut]) throws(RangeError, () => run(input.subarray(0, length), out), "data");
      same(out, blank(out.length));
      const stream = start();
      const head = stream.update(input.subarray(0, cut));
      throws(RangeError, () => stream.finish(), "data");
      same(join(head, feed(stream, [input.subarray(cut)])), expected);
    });

  check(
    "keeps streams apart from each other, their parent and the IV given",
    ({ mode, direction, start, input, expected }) => {
      const given = lead.map((bytes) => bytes.slice());
      const first = mode[`${direction}or`](...given);
      const head = first.update(input.subarray(0, 37));
      for (const bytes of given) {
        same(bytes, iv, "the IV");
        bytes.fill(0);
      }
      same(feed(start(), [input]), expected);
      mode.encrypt(...given, message);
      same(join(head, feed(first, [input.subarray(37)])), expected);
    },
  );

  check("ends a stream until it is reset", ({ start, input, expected }) => {
    const stream = start();
    feed(stream, [input]);
    const calls = [() => stream.update(input), () => stream.update(EMPTY()), () => stream.finish()];
    for (const call of calls) throws(StateError, call);
    stream.reset(...lead).update(seq(21));
    same(feed(stream.reset(...lead), [input]), expected);
    stream.reset(...lead).close();
    stream.close();
    for (const call of [...calls, () => stream.reset(...lead)]) throws(StateError, call);
  });

  check("refuses everything after close", ({ mode, run, start, input }) => {
    const stream = start();
    const out = blank(input.length + blockSize);
    mode.close();
    const calls = [() => run(input, out), start, () => stream.update(input, out), () => stream.finish(out)];
    for (const call of [...calls, () => stream.reset(...lead)]) throws(StateError, call);
    same(out, blank(out.length));
  });
}
