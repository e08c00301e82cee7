// What the streams of every Aead must do: agree with `seal` and `open`, and keep their calls in order.
import { AuthenticationError, StateError } from "motecrypt/core/errors";
import { flipped, inPieces, join, NOT_BYTES, same, seq, shifted, test, throws } from "./harness.js";

const PLAINTEXT = seq(70, 1);
const AAD = seq(37, 100);

const LENGTHS = { plaintextLength: PLAINTEXT.length, aadLength: AAD.length };

const cut = (bytes, at) => [bytes.subarray(0, at), bytes.subarray(at)];

function feed(stream, headers, parts, ...last) {
  for (const part of headers) stream.aad(part);
  return join(...parts.map((part) => stream.update(part)), stream.finish(...last));
}

/** A subject is `{name, make(), nonce, takesLateHeader?, needsLengths?}`. */
export function aeadStreamContract({ name, make, nonce, takesLateHeader, needsLengths }) {
  const lengths = needsLengths ? LENGTHS : undefined;
  const check = (title, body) =>
    test(`${name} ${title}`, () => {
      const aead = make();
      const sealed = aead.seal(nonce, PLAINTEXT, AAD);
      const [ciphertext, tag] = cut(sealed, PLAINTEXT.length);
      const sealer = () => aead.sealer(nonce, lengths);
      const opener = () => aead.unverifiedOpener(nonce, lengths);
      body({ aead, sealed, ciphertext, tag, sealer, opener });
      aead.close();
    });

  check("streams with any split", ({ sealed, ciphertext, tag, sealer, opener }) => {
    for (let at = 0; at <= PLAINTEXT.length; at++) {
      same(feed(sealer(), cut(AAD, at), cut(PLAINTEXT, at)), sealed, `sealed, cut at ${at}`);
      same(feed(opener(), cut(AAD, at), cut(ciphertext, at), tag), PLAINTEXT, `opened, cut at ${at}`);
    }
    same(feed(sealer(), inPieces(AAD, 1), inPieces(PLAINTEXT, 1)), sealed);
  });

  check("streams in place, at an odd offset", ({ sealed, tag, sealer, opener }) => {
    const buffer = shifted(PLAINTEXT, 1);
    const sealing = sealer().aad(AAD);
    const result = join(sealing.update(buffer, buffer), sealing.finish());
    same(result, sealed);
    buffer.set(result.subarray(0, buffer.length));
    const opening = opener().aad(AAD);
    same(join(opening.update(buffer, buffer), opening.finish(tag)), PLAINTEXT);
  });

  check("refuses a tampered stream", ({ ciphertext, tag, opener }) => {
    throws(AuthenticationError, () => feed(opener(), [AAD], [flipped(ciphertext, 69)], tag));
    throws(AuthenticationError, () => feed(opener(), [flipped(AAD, 0)], [ciphertext], tag));
    for (const wrong of [flipped(tag, tag.length - 1), tag.subarray(1), tag.subarray(0, 0), join([0], tag)]) {
      const stream = opener();
      throws(AuthenticationError, () => feed(stream, [AAD], [ciphertext], wrong));
      // One stream gives one guess.
      throws(StateError, () => stream.finish(tag));
    }
  });

  check("takes or refuses header bytes after the data", ({ sealed, sealer }) => {
    const stream = sealer().aad(takesLateHeader ? AAD.subarray(0, 5) : AAD);
    const head = stream.update(PLAINTEXT);
    if (takesLateHeader) stream.aad(AAD.subarray(5));
    else throws(StateError, () => stream.aad(AAD));
    same(join(head, stream.finish()), sealed);
  });

  check("keeps a stream whole through misuse and its parent's calls", ({ aead, sealed, sealer }) => {
    const stream = sealer();
    for (const wrong of NOT_BYTES) throws(TypeError, () => stream.aad(wrong), "part");
    const head = stream.aad(AAD).update(PLAINTEXT.subarray(0, 20));
    for (const wrong of NOT_BYTES) throws(TypeError, () => stream.update(wrong), "part");
    throws(RangeError, () => stream.update(PLAINTEXT.subarray(20), seq(3)), "out");
    aead.seal(flipped(nonce, 0), AAD);
    const rest = stream.update(PLAINTEXT.subarray(20));
    throws(RangeError, () => stream.finish(seq(aead.tagLength - 1)), "out");
    same(join(head, rest, stream.finish()), sealed);
  });

  check("holds a stream to the lengths that it was promised", ({ aead, sealed }) => {
    const stream = aead.sealer(nonce, LENGTHS).aad(AAD.subarray(0, 30));
    throws(RangeError, () => stream.aad(AAD), "aad");
    throws(StateError, () => (takesLateHeader ? stream.finish() : stream.update(PLAINTEXT)), "aad");
    const head = stream.aad(AAD.subarray(30)).update(PLAINTEXT.subarray(0, 60));
    throws(RangeError, () => stream.update(PLAINTEXT), "plaintext");
    throws(StateError, () => stream.finish(), "plaintext");
    same(join(head, stream.update(PLAINTEXT.subarray(60)), stream.finish()), sealed);
    throws(
      RangeError,
      () => aead.sealer(nonce, { plaintextLength: aead.info.maxPlaintextLength + 1 }),
      "plaintextLength",
    );
  });

  check("ends a stream until it is reset", ({ aead, sealed, sealer }) => {
    const stream = sealer();
    feed(stream, [AAD], [PLAINTEXT]);
    const calls = [() => stream.aad(AAD), () => stream.update(PLAINTEXT), () => stream.finish()];
    for (const call of calls) throws(StateError, call);
    stream.reset(flipped(nonce, 0), lengths).aad(AAD).update(seq(5));
    same(feed(stream.reset(nonce, lengths), [AAD], [PLAINTEXT]), sealed);
    stream.reset(nonce, lengths).close();
    stream.close();
    for (const call of [...calls, () => stream.reset(nonce, lengths)]) throws(StateError, call);

    const orphan = sealer();
    aead.close();
    for (const call of [() => orphan.aad(AAD), () => orphan.finish(), sealer]) throws(StateError, call);
  });
}
