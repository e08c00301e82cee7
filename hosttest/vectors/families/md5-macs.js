import { md5 } from "motecrypt/hash/md5";
import { Md5Mac } from "motecrypt/legacy/md5mac";
import { Xmacc } from "motecrypt/legacy/xmacc";
import { feed } from "../case.js";
import { checkMac } from "../check-mac.js";
import { closing, expectBytes, expectSame } from "../expect.js";

/** A case's `nonce` is the counter as the tag has it. Every tag raises the counter, so each needs a new object. */
function checkXmacc(testCase) {
  const [key, nonce, tag] = ["key", "nonce", "tag"].map((name) => testCase.bytes(name));
  const message = testCase.input("message");
  const counter = new DataView(nonce.buffer).getUint32(0);
  const tagLength = tag.length;

  const isAuthentic = closing(new Xmacc(md5, key, { tagLength }), (verifier) =>
    verifier.verify(message.whole ?? Array.from(message.parts()), tag),
  );
  const hasCounter = nonce.every((byte, i) => byte === tag[i]);
  expectSame("verify, with the tag's counter,", isAuthentic && hasCounter, testCase.valid);
  if (!testCase.valid) return;

  const streamed = (signer) => closing(signer.start(), (stream) => feed(stream, message).finish());
  for (const sign of [streamed, (signer) => signer.sign(Array.from(message.parts()))]) {
    closing(new Xmacc(md5, key, { tagLength, counter: counter - 1 }), (signer) => {
      expectBytes("signing", sign(signer), tag);
      expectSame("counter", signer.counter, counter);
    });
  }
}

export default Object.freeze({
  md5mac: (testCase) => checkMac(testCase, (key, tagLength) => new Md5Mac(key, { tagLength })),
  "xmacc-md5": checkXmacc,
});
