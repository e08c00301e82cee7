// What every Mac and NonceMac must do. The vectors fix the values; this holds all ways of calling to one value.
import { StateError } from "motecrypt/core/errors";
import { flipped, forms, inPieces, is, NOT_BYTES, same, seq, test, throws } from "./harness.js";
import { followsRuleForOut } from "./out.js";

const MESSAGE = seq(150, 7);

/** A subject is `{name, make(), nonce?}`. */
export function macContract({ name, make, nonce }) {
  const lead = nonce ? [nonce] : [];
  const check = (title, body) =>
    test(`${name} ${title}`, () => {
      const mac = make();
      const sign = (...args) => mac.sign(...lead, ...args);
      const verify = (...args) => mac.verify(...lead, ...args);
      body({ mac, sign, verify, start: () => mac.start(...lead), tag: sign(MESSAGE) });
      mac.close();
    });

  check("gives one tag for any split", ({ sign, verify, start, tag }) => {
    for (let at = 0; at <= MESSAGE.length; at++) {
      const parts = [MESSAGE.subarray(0, at), MESSAGE.subarray(at)];
      same(sign(parts), tag, `list cut at ${at}`);
      same(start().update(parts[0]).update(parts[1]).finish(), tag, `stream cut at ${at}`);
    }
    const stream = start();
    for (const byte of inPieces(MESSAGE, 1)) stream.update(byte).update(new Uint8Array(0));
    is(stream.verify(tag), true);
    is(verify(inPieces(MESSAGE, 7), tag), true);
  });

  check("gives one tag for a long message in uneven pieces", ({ sign }) => {
    const long = seq(3100);
    for (const size of [33, 1023, 1024, 1025])
      same(sign(inPieces(long, size)), sign(long), `pieces of ${size}`);
  });

  check("takes every form of bytes", ({ mac, sign, verify, tag }) => {
    for (const form of forms(MESSAGE)) same(sign(form), tag);
    for (const form of forms(tag)) is(verify(MESSAGE, form), true);
    if (nonce) for (const form of forms(nonce)) same(mac.sign(form, MESSAGE), tag);
  });

  check("takes an empty message in every form", ({ sign, start }) => {
    const tag = sign(new Uint8Array(0));
    for (const form of [[], [new ArrayBuffer(0)], ...forms(new Uint8Array(0))]) same(sign(form), tag);
    same(start().finish(), tag);
  });

  check("follows the rule for out", ({ mac, sign, start, tag }) => {
    is(tag.length, mac.tagLength);
    followsRuleForOut((out) => sign(MESSAGE, out), tag);
    followsRuleForOut((out) => start().update(MESSAGE).finish(out), tag);
    for (const at of [0, 5]) {
      const overlapping = MESSAGE.slice();
      same(sign(overlapping, overlapping.subarray(at)), tag);
    }
  });

  check("refuses every tampered byte", ({ mac, verify, start, tag }) => {
    for (let i = 0; i < MESSAGE.length; i++) is(verify(flipped(MESSAGE, i), tag), false, `message byte ${i}`);
    for (let i = 0; i < tag.length; i++) {
      is(verify(MESSAGE, flipped(tag, i)), false, `tag byte ${i}`);
      is(start().update(MESSAGE).verify(flipped(tag, i)), false, `streamed tag byte ${i}`);
    }
    for (let i = 0; i < nonce?.length; i++)
      is(mac.verify(flipped(nonce, i), MESSAGE, tag), false, `nonce byte ${i}`);
    is(verify(MESSAGE, tag), true);
  });

  check("refuses a tag or nonce of another length", ({ mac, verify, start, tag }) => {
    const longer = new Uint8Array(tag.length + 1);
    longer.set(tag);
    for (const wrong of [longer, tag.subarray(0, tag.length - 1), tag.subarray(0, 1), tag.subarray(0, 0)]) {
      is(verify(MESSAGE, wrong), false);
      is(start().update(MESSAGE).verify(wrong), false);
    }
    for (const wrong of nonce ? [seq(0), seq(17)] : []) {
      is(mac.verify(wrong, MESSAGE, tag), false);
      throws(RangeError, () => mac.sign(wrong, MESSAGE), "nonce");
      throws(RangeError, () => mac.start(wrong), "nonce");
    }
  });

  check(
    "names a wrong argument, writes nothing, and goes on working",
    ({ mac, sign, verify, start, tag }) => {
      const out = new Uint8Array(tag.length);
      const stream = start().update(MESSAGE);
      for (const wrong of [...NOT_BYTES, undefined]) {
        throws(TypeError, () => sign(wrong, out), "message");
        throws(TypeError, () => sign([MESSAGE, wrong], out), "message");
        throws(TypeError, () => verify(MESSAGE, wrong), "tag");
        throws(TypeError, () => stream.update(wrong), "part");
        throws(TypeError, () => stream.verify(wrong), "tag");
        if (nonce) throws(TypeError, () => mac.sign(wrong, MESSAGE, out), "nonce");
      }
      for (const wrong of [...NOT_BYTES, out.buffer]) throws(TypeError, () => sign(MESSAGE, wrong), "out");
      throws(TypeError, () => sign("00ff"), "fromHex");
      throws(RangeError, () => sign(MESSAGE, out.subarray(1)), "out");
      throws(RangeError, () => stream.finish(out.subarray(1)), "out");
      same(out, new Uint8Array(tag.length));
      same(sign(MESSAGE), tag);
      same(stream.finish(), tag);
    },
  );

  check("keeps streams apart from each other and their parent", ({ mac, sign, start, tag }) => {
    const [head, tail] = [MESSAGE.subarray(0, 70), MESSAGE.subarray(70)];
    const first = start().update(head);
    const second = start().update(tail);
    if (nonce) mac.sign(flipped(nonce, 0), tail);
    same(second.finish(), sign(tail));
    if (nonce) is(first.clone, undefined, "a NonceMac's clone");
    else same(first.clone().finish(), sign(head));
    same(first.update(tail).finish(), tag);
  });

  check("ends a stream until it is reset", ({ start, tag }) => {
    const stream = start().update(seq(3));
    stream.finish();
    const calls = [() => stream.update(MESSAGE), () => stream.finish(), () => stream.verify(tag)];
    if (!nonce) calls.push(() => stream.clone());
    for (const call of calls) throws(StateError, call);
    stream.reset(...lead).update(seq(5));
    is(
      stream
        .reset(...lead)
        .update(MESSAGE)
        .verify(tag),
      true,
    );
    stream.reset(...lead).close();
    stream.close();
    for (const call of [...calls, () => stream.reset(...lead)]) throws(StateError, call);
  });

  check("refuses everything after close", ({ mac, sign, verify, start, tag }) => {
    const stream = start();
    mac.close();
    const calls = [() => sign(MESSAGE), () => verify(MESSAGE, tag), () => verify(MESSAGE, seq(0)), start];
    for (const call of [...calls, () => stream.update(MESSAGE), () => stream.finish()])
      throws(StateError, call);
  });
}
