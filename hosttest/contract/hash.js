// What every Hash must do. The vectors fix the values; this holds all ways of calling to one value.
import { StateError } from "motecrypt/core/errors";
import { equal } from "motecrypt/core/bytes";
import { flipped, forms, inPieces, is, NOT_BYTES, same, seq, test, throws } from "./harness.js";
import { followsRuleForOut } from "./out.js";

// Over two of the largest blocks.
const MESSAGE = seq(270, 7);

/** A subject is `{name, make()}`. If what it makes has `close`, that must end it and its streams. */
export function hashContract({ name, make }) {
  const check = (title, body) =>
    test(`${name} ${title}`, () => {
      const hash = make();
      body(hash, hash.digest(MESSAGE));
      hash.close?.();
    });

  check("describes itself", (hash, digest) => {
    is(typeof hash.name, "string");
    is(digest.length, hash.digestLength);
    is([64, 128].includes(hash.blockSize), true, "blockSize being 64 or 128");
    for (const fact of ["name", "blockSize", "digestLength"]) throws(TypeError, () => (hash[fact] = 1));
  });

  check("gives one digest for any split", (hash, digest) => {
    for (let at = 0; at <= MESSAGE.length; at++) {
      const parts = [MESSAGE.subarray(0, at), MESSAGE.subarray(at)];
      same(hash.digest(parts), digest, `list cut at ${at}`);
      same(hash.start().update(parts[0]).update(parts[1]).finish(), digest, `stream cut at ${at}`);
    }
    const stream = hash.start();
    for (let at = 0; at < MESSAGE.length; at++) stream.update(MESSAGE.subarray(at, at + 1)).update(seq(0));
    same(stream.finish(), digest);
    same(hash.digest(inPieces(MESSAGE, 7)), digest);
  });

  check("takes every form of bytes, empty or not", (hash, digest) => {
    for (const form of forms(MESSAGE)) {
      same(hash.digest(form), digest);
      same(hash.start().update(form).finish(), digest);
    }
    const ofNothing = hash.start().finish();
    for (const form of [[], [new ArrayBuffer(0)], ...forms(seq(0))]) same(hash.digest(form), ofNothing);
  });

  check("depends on every byte", (hash, digest) => {
    for (let i = 0; i < MESSAGE.length; i++)
      is(equal(hash.digest(flipped(MESSAGE, i)), digest), false, `byte ${i} being ignored`);
  });

  check("follows the rule for out", (hash, digest) => {
    followsRuleForOut((out) => hash.digest(MESSAGE, out), digest);
    followsRuleForOut((out) => hash.start().update(MESSAGE).finish(out), digest);
    for (const at of [0, 5, MESSAGE.length - digest.length]) {
      const overlapping = MESSAGE.slice();
      same(hash.digest(overlapping, overlapping.subarray(at)), digest);
    }
  });

  check("names a wrong argument, writes nothing, and goes on working", (hash, digest) => {
    const out = new Uint8Array(digest.length);
    const stream = hash.start().update(MESSAGE);
    for (const wrong of [...NOT_BYTES, undefined]) {
      throws(TypeError, () => hash.digest(wrong, out), "message");
      throws(TypeError, () => hash.digest([MESSAGE, wrong], out), "message");
      throws(TypeError, () => stream.update(wrong), "part");
    }
    for (const wrong of [...NOT_BYTES, out.buffer]) {
      throws(TypeError, () => hash.digest(MESSAGE, wrong), "out");
      throws(TypeError, () => stream.finish(wrong), "out");
    }
    throws(TypeError, () => hash.digest("00ff"), "fromHex");
    throws(RangeError, () => hash.digest(MESSAGE, out.subarray(1)), "out");
    throws(RangeError, () => stream.finish(out.subarray(1)), "out");
    same(out, new Uint8Array(digest.length));
    same(hash.digest(MESSAGE), digest);
    same(stream.finish(), digest);
  });

  check("keeps streams and their clones apart", (hash, digest) => {
    const [head, tail] = [MESSAGE.subarray(0, 140), MESSAGE.subarray(140)];
    const first = hash.start().update(head);
    const second = hash.start().update(tail);
    const [ended, continued] = [first.clone(), first.clone()];
    same(second.finish(), hash.digest(tail));
    same(ended.finish(), hash.digest(head));
    same(first.update(tail).finish(), digest);
    first.close();
    same(continued.update(tail).finish(), digest);
    same(continued.reset().update(tail).finish(), hash.digest(tail));
  });

  check("ends a stream until it is reset, and for good when it is closed", (hash, digest) => {
    const stream = hash.start().update(seq(3));
    stream.finish();
    const calls = [() => stream.update(MESSAGE), () => stream.finish(), () => stream.clone()];
    for (const call of calls) throws(StateError, call);
    stream.reset().update(seq(5));
    same(stream.reset().update(MESSAGE).finish(), digest);
    stream.reset().close();
    stream.close();
    for (const call of [...calls, () => stream.reset()]) throws(StateError, call);
  });

  check("is frozen, or refuses everything after close", (hash) => {
    if (!hash.close) return is(Object.isFrozen(hash), true, "being frozen");
    const stream = hash.start();
    hash.close();
    const calls = [() => hash.digest(MESSAGE), () => hash.start(), () => stream.update(MESSAGE)];
    for (const call of [...calls, () => stream.finish()]) throws(StateError, call);
  });
}
