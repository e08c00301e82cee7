// SIV has its tag first, an optional nonce, a list of headers and no streams, so checkAead does not fit it.
import { Siv } from "motecrypt/aead/siv";
import { concat, flipBit, fromHex, unaligned } from "../bytes.js";
import { closing, expectBytes, expectRefused } from "../expect.js";

function checkSiv(testCase) {
  const nonce = testCase.has("nonce") ? testCase.bytes("nonce") : undefined;
  const aad = testCase.has("aadList")
    ? testCase.value("aadList", "object").map((string) => fromHex(string, "aadList"))
    : testCase.bytes("aad");
  const ciphertext = testCase.bytes("ciphertext");
  const tag = testCase.bytes("tag");
  const sealed = concat([tag, ciphertext]);

  closing(new Siv(testCase.bytes("key")), (siv) => {
    const checkRefused = (what, candidate) => {
      const out = new Uint8Array(ciphertext.length);
      expectRefused(`open of ${what}`, () => siv.open(nonce, concat([candidate, ciphertext]), aad, out));
      expectBytes(`out, after open of ${what},`, out, new Uint8Array(out.length));
      expectRefused(`openDetached of ${what}`, () => siv.openDetached(nonce, ciphertext, candidate, aad));
    };
    if (!testCase.valid) return checkRefused("the case", tag);

    const message = testCase.bytes("message");
    expectBytes("seal", siv.seal(nonce, message, aad), sealed);
    expectBytes("open", siv.open(nonce, sealed, aad), message);
    if (!Array.isArray(aad)) {
      expectBytes("seal with a list of one", siv.seal(nonce, message, [aad]), sealed);
      if (aad.length === 0) expectBytes("seal with no aad", siv.seal(nonce, message), sealed);
    }

    const detached = siv.sealDetached(nonce, message, aad);
    expectBytes("sealDetached", concat([detached.tag, detached.ciphertext]), sealed);
    expectBytes("openDetached", siv.openDetached(nonce, ciphertext, tag, aad), message);

    const buffer = unaligned(sealed.length);
    buffer.set(message);
    expectBytes("seal in place", siv.seal(nonce, buffer.subarray(0, message.length), aad, buffer), sealed);
    expectBytes("open in place", siv.open(nonce, buffer, aad, buffer), message);
    checkRefused("an altered tag", flipBit(tag, tag.length - 1));
  });
}

export default Object.freeze({ "aes-siv": checkSiv });
