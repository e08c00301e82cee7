import { concat, flipBit, split, unaligned } from "./bytes.js";
import { closing, expectBytes, expectRefused, expectSame, SHORTEST_RELIABLE_TAG } from "./expect.js";

/** All the output of a sealer, or of an opener if `tag` is given. */
function streamed(stream, aad, data, ...tag) {
  return closing(stream, () => {
    for (const part of aad.parts()) stream.aad(part);
    const output = split(data).map((part) => stream.update(part));
    return concat([...output, stream.finish(...tag)]);
  });
}

function checkRefused(aead, what, nonce, ciphertext, tag, aad) {
  const out = new Uint8Array(ciphertext.length);
  expectRefused(`open of ${what}`, () => aead.open(nonce, concat([ciphertext, tag]), aad, out));
  expectBytes(`out, after open of ${what},`, out, new Uint8Array(out.length));
  expectRefused(`openDetached of ${what}`, () => aead.openDetached(nonce, ciphertext, tag, aad));
}

function checkOneShot(aead, { nonce, message, ciphertext, tag }, aad) {
  const sealed = concat([ciphertext, tag]);
  expectBytes("seal", aead.seal(nonce, message, aad), sealed);
  expectBytes("open", aead.open(nonce, sealed, aad), message);
  if (aad.length === 0) expectBytes("seal with no aad", aead.seal(nonce, message), sealed);

  const detached = aead.sealDetached(nonce, message, aad);
  expectBytes("sealDetached's ciphertext", detached.ciphertext, ciphertext);
  expectBytes("sealDetached's tag", detached.tag, tag);
  expectBytes("openDetached", aead.openDetached(nonce, ciphertext, tag, aad), message);

  const buffer = unaligned(sealed.length);
  buffer.set(message);
  aead.seal(nonce, buffer.subarray(0, message.length), aad, buffer);
  expectBytes("seal in place", buffer, sealed);
  expectBytes("open in place", aead.open(nonce, buffer, aad, buffer), message);
}

function checkTampering(aead, { nonce, ciphertext, tag }, aad) {
  checkRefused(aead, "an altered tag", nonce, ciphertext, flipBit(tag, tag.length - 1), aad);
  expectRefused("a shortened tag", () => aead.openDetached(nonce, ciphertext, tag.subarray(0, -1), aad));
  if (tag.length < SHORTEST_RELIABLE_TAG) return;
  const altered = (bytes) => flipBit(bytes, bytes.length - 1);
  if (nonce.length) checkRefused(aead, "an altered nonce", altered(nonce), ciphertext, tag, aad);
  if (ciphertext.length) checkRefused(aead, "an altered ciphertext", nonce, altered(ciphertext), tag, aad);
  if (aad.length) checkRefused(aead, "altered aad", nonce, ciphertext, tag, altered(aad));
}

/** Checks a case against every way to use an Aead, which `create(key, tagLength)` makes. */
export function checkAead(testCase, create, { needsLengths = false } = {}) {
  const nonce = testCase.bytes("nonce");
  const aad = testCase.input("aad");
  const ciphertext = testCase.bytes("ciphertext");
  const tag = testCase.bytes("tag");
  const lengths = needsLengths ? { plaintextLength: ciphertext.length, aadLength: aad.length } : undefined;

  closing(create(testCase.bytes("key"), tag.length), (aead) => {
    const openStreamed = (candidate) =>
      streamed(aead.unverifiedOpener(nonce, lengths), aad, ciphertext, candidate);
    if (!testCase.valid) {
      expectRefused("an opener's input", () => openStreamed(tag));
      if (aad.whole) checkRefused(aead, "the case", nonce, ciphertext, tag, aad.whole);
      return;
    }

    // The ciphertext is written out in full, so the message is no burden to hold.
    const message = concat(Array.from(testCase.input("message").parts()));
    expectSame("tagLength", aead.tagLength, tag.length);
    expectBytes("a sealer", streamed(aead.sealer(nonce, lengths), aad, message), concat([ciphertext, tag]));
    expectBytes("an opener", openStreamed(tag), message);
    expectRefused("an opener's altered tag", () => openStreamed(flipBit(tag, 0)));
    if (!aad.whole) return;
    checkOneShot(aead, { nonce, message, ciphertext, tag }, aad.whole);
    checkTampering(aead, { nonce, ciphertext, tag }, aad.whole);
  });
}
