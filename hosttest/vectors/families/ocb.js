import { Ocb } from "motecrypt/aead/ocb";
import { checkAead } from "../check-aead.js";
import { closing, expectBytes } from "../expect.js";

/** The loop of RFC 7253, appendix A. Its 22 KB of output go straight into the last header, so as to fit a board. */
function iterate(ocb) {
  const nonce = (number) => Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, number >> 8, number);
  return closing(ocb.sealer(nonce(385)), (last) => {
    const empty = new Uint8Array(0);
    for (let i = 0; i < 128; i++) {
      const S = new Uint8Array(i);
      last.aad(ocb.seal(nonce(3 * i + 1), S, S));
      last.aad(ocb.seal(nonce(3 * i + 2), S, empty));
      last.aad(ocb.seal(nonce(3 * i + 3), empty, S));
    }
    return last.finish();
  });
}

export default Object.freeze({
  "aes-ocb": (testCase) =>
    checkAead(testCase, (key, tagLength) => new Ocb(key, { tagLength, allowShortTag: tagLength < 4 })),

  "aes-ocb-iterated"(testCase) {
    testCase.expectValid();
    const tagBits = testCase.value("tagBits", "number");
    const key = new Uint8Array(testCase.value("keyBits", "number") / 8);
    key[key.length - 1] = tagBits;
    const output = closing(new Ocb(key, { tagLength: tagBits / 8 }), iterate);
    expectBytes("the loop", output, testCase.bytes("output"));
  },
});
