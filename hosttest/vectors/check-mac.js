import { concat, flipBit, unaligned } from "./bytes.js";
import { feed } from "./case.js";
import { closing, expectBytes, expectSame, SHORTEST_RELIABLE_TAG } from "./expect.js";

// A list takes a slot for each part. A longer message is only streamed, and only once: it can take seconds.
const LONGEST_LISTED = 64 * 1024;

/**
 * Checks a case against every way to use a Mac, or a NonceMac if `takesNonce`.
 * `create(key, tagLength)` makes it. `ignoresMessage` is for a key under which all messages have one tag.
 */
export function checkMac(testCase, create, { takesNonce = false, ignoresMessage = false } = {}) {
  const { valid } = testCase;
  const nonce = takesNonce ? [testCase.bytes("nonce")] : [];
  const message = testCase.input("message");
  const tag = testCase.bytes("tag");

  closing(create(testCase.bytes("key"), tag.length), (mac) => {
    const streamed = (end) => closing(mac.start(...nonce), (stream) => end(feed(stream, message)));
    const verify = (candidate, candidateTag) => mac.verify(...nonce, candidate, candidateTag);

    if (valid) {
      const result = streamed((stream) => stream.finish());
      expectBytes("a stream's finish", result, tag);
      if (message.length > LONGEST_LISTED) return;
    }
    const accepted = streamed((stream) => stream.verify(tag));
    expectSame("a stream's verify", accepted, valid);
    if (message.length > LONGEST_LISTED) return;

    const list = Array.from(message.parts());
    const plainest = message.whole ?? list;
    expectSame("verify", verify(plainest, tag), valid);
    if (!valid) return;

    expectSame("tagLength", mac.tagLength, tag.length);
    expectBytes("sign", mac.sign(...nonce, plainest), tag);
    const out = unaligned(tag.length);
    mac.sign(...nonce, list, out);
    expectBytes("sign of a list, into out", out, tag);

    expectSame("verify of an altered tag", verify(plainest, flipBit(tag, tag.length - 1)), false);
    expectSame("verify of a shortened tag", verify(plainest, tag.subarray(0, -1)), false);
    expectSame("verify of a lengthened tag", verify(plainest, concat([tag, Uint8Array.of(0)])), false);
    if (tag.length >= SHORTEST_RELIABLE_TAG && !ignoresMessage) {
      expectSame("verify of a lengthened message", verify([...list, Uint8Array.of(0)], tag), false);
    }
  });
}

/** Checks a case against a MAC that is one function, `compute(key, message)`, with no verify of its own. */
export function checkMacFunction(testCase, compute) {
  const key = testCase.bytes("key");
  const message = testCase.input("message");
  const tag = testCase.bytes("tag");

  const ofList = compute(key, Array.from(message.parts()));
  if (message.whole)
    expectBytes("the whole message, against its parts,", compute(key, message.whole), ofList);
  if (testCase.valid) expectBytes("the function", ofList, tag);
  else if (ofList.join() === tag.join()) throw new Error("the function gave the invalid tag");
}
