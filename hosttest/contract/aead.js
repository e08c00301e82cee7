// What every Aead must do. The vectors fix the values; this holds all ways of calling to one value.
import { AuthenticationError, StateError } from "motecrypt/core/errors";
import { flipped, forms, is, join, NOT_BYTES, same, seq, shifted, test, throws } from "./harness.js";

const PLAINTEXT = seq(70, 1);
const AAD = seq(37, 100);

/** A subject is `{name, make(), nonce, isTagFirst?}`. */
export function aeadContract({ name, make, nonce, isTagFirst }) {
  const check = (title, body) =>
    test(`${name} ${title}`, () => {
      const aead = make();
      body(aead, aead.seal(nonce, PLAINTEXT, AAD));
      aead.close();
    });

  check("takes every form of bytes", (aead, sealed) => {
    is(sealed.length, PLAINTEXT.length + aead.tagLength);
    const all = [nonce, PLAINTEXT, AAD, sealed].map(forms);
    for (let i = 0; i < all[0].length; i++) {
      const [n, plaintext, aad, packet] = all.map((each) => each[i]);
      same(aead.seal(n, plaintext, aad), sealed);
      same(aead.open(n, packet, aad), PLAINTEXT);
    }
  });

  check("authenticates an empty message, and takes no header as an empty one", (aead) => {
    for (const empty of forms(seq(0))) {
      const tag = aead.seal(nonce, empty);
      same(aead.seal(nonce, empty, empty), tag);
      same(aead.open(nonce, tag), "");
      throws(AuthenticationError, () => aead.open(nonce, flipped(tag, 0)));
    }
  });

  check("follows the rule for out", (aead, sealed) => {
    const exact = shifted(new Uint8Array(sealed.length), 1);
    is(aead.seal(nonce, PLAINTEXT, AAD, exact), exact);
    same(exact, sealed);
    const plain = new Uint8Array(PLAINTEXT.length);
    is(aead.open(nonce, sealed, AAD, plain), plain);
    same(plain, PLAINTEXT);

    const long = shifted(new Uint8Array(sealed.length + 2).fill(0xee), 3);
    same(aead.seal(nonce, PLAINTEXT, AAD, long), sealed);
    same(long, join(sealed, [0xee, 0xee]));
    is(aead.open(nonce, sealed, AAD, long).buffer, long.buffer);
    same(long.subarray(PLAINTEXT.length, sealed.length), sealed.subarray(PLAINTEXT.length));
  });

  check("works in place", (aead, sealed) => {
    const buffer = shifted(join(PLAINTEXT, seq(aead.tagLength)), 1);
    same(aead.seal(nonce, buffer.subarray(0, PLAINTEXT.length), AAD, buffer), sealed);
    same(aead.open(nonce, buffer, AAD, buffer), PLAINTEXT);
  });

  check("is right or refuses under any other overlap", (aead, sealed) => {
    const attempt = (input, at, call, expected) => {
      const buffer = join(seq(100), input, seq(200));
      const before = buffer.slice();
      try {
        same(call(buffer.subarray(100, 100 + input.length), buffer.subarray(at)), expected);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        same(buffer, before);
      }
    };
    for (const at of [0, 29, 31, 84, 99, 101, 116, 169, 171]) {
      attempt(PLAINTEXT, at, (input, out) => aead.seal(nonce, input, AAD, out), sealed);
      attempt(AAD, at, (aad, out) => aead.seal(nonce, PLAINTEXT, aad, out), sealed);
      attempt(nonce, at, (n, out) => aead.seal(n, PLAINTEXT, AAD, out), sealed);
      attempt(sealed, at, (input, out) => aead.open(nonce, input, AAD, out), PLAINTEXT);
      attempt(AAD, at, (aad, out) => aead.open(nonce, sealed, aad, out), PLAINTEXT);
      attempt(nonce, at, (n, out) => aead.open(n, sealed, AAD, out), PLAINTEXT);
    }
  });

  check("keeps the tag apart", (aead, sealed) => {
    const buffer = PLAINTEXT.slice();
    const { ciphertext, tag } = aead.sealDetached(nonce, buffer, AAD, buffer);
    is(ciphertext, buffer);
    same(isTagFirst ? join(tag, ciphertext) : join(ciphertext, tag), sealed);
    for (const wrong of [
      flipped(tag, 0),
      tag.subarray(1),
      tag.subarray(0, 0),
      join([0], tag),
      join(tag, [0]),
    ])
      throws(AuthenticationError, () => aead.openDetached(nonce, ciphertext, wrong, AAD));
    same(aead.openDetached(nonce, ciphertext, tag, AAD, buffer), PLAINTEXT);
  });

  check("refuses every tampered byte and leaves no plaintext", (aead, sealed) => {
    const out = new Uint8Array(PLAINTEXT.length);
    const refuses = (...args) => {
      throws(AuthenticationError, () => aead.open(...args, out));
      same(out, new Uint8Array(out.length));
    };
    for (let i = 0; i < sealed.length; i++) refuses(nonce, flipped(sealed, i), AAD);
    for (let i = 0; i < AAD.length; i++) refuses(nonce, sealed, flipped(AAD, i));
    for (let i = 0; i < nonce.length; i++) refuses(flipped(nonce, i), sealed, AAD);
    for (let length = 0; length < sealed.length; length++) refuses(nonce, sealed.subarray(0, length), AAD);
    // Lengths are the sender's to choose too, even one that does not fit `out`.
    refuses(nonce, join(sealed, seq(200)), AAD);
    refuses(seq(0), sealed, AAD);
    refuses(seq(200), sealed, AAD);
    same(aead.open(nonce, sealed, AAD, out), PLAINTEXT);
  });

  check("names a wrong argument, writes nothing, and goes on working", (aead, sealed) => {
    const out = new Uint8Array(sealed.length);
    for (const wrong of NOT_BYTES) {
      throws(TypeError, () => aead.seal(wrong, PLAINTEXT, AAD, out), "nonce");
      throws(TypeError, () => aead.seal(nonce, wrong, AAD, out), "plaintext");
      throws(TypeError, () => aead.seal(nonce, PLAINTEXT, wrong, out), "aad");
      throws(TypeError, () => aead.seal(nonce, PLAINTEXT, AAD, wrong), "out");
      throws(TypeError, () => aead.open(nonce, wrong, AAD, out), "sealed");
      throws(TypeError, () => aead.open(nonce, seq(0), AAD, wrong), "out");
      throws(TypeError, () => aead.openDetached(nonce, PLAINTEXT, wrong, AAD, out), "tag");
    }
    throws(RangeError, () => aead.seal(nonce, PLAINTEXT, AAD, out.subarray(1)), "out");
    throws(RangeError, () => aead.open(nonce, sealed, AAD, out.subarray(0, PLAINTEXT.length - 1)), "out");
    same(out, new Uint8Array(out.length));
    same(aead.seal(nonce, PLAINTEXT, AAD), sealed);
  });

  check("describes itself, and keeps to its nonce lengths", (aead) => {
    const { name, minNonceLength, maxNonceLength, tagLengths } = aead.info;
    is(aead.constructor.info, aead.info);
    is(name.length > 0 && Object.isFrozen(aead.info) && tagLengths.includes(aead.tagLength), true);
    for (const length of [minNonceLength, Math.min(maxNonceLength, 300)])
      same(aead.open(seq(length), aead.seal(seq(length), PLAINTEXT)), PLAINTEXT);
    for (const length of [minNonceLength - 1, maxNonceLength + 1])
      if (length >= 0 && length < 300) throws(RangeError, () => aead.seal(seq(length), PLAINTEXT), "nonce");
  });

  check("refuses everything after close", (aead, sealed) => {
    aead.close();
    throws(StateError, () => aead.seal(nonce, PLAINTEXT));
    throws(StateError, () => aead.open(nonce, sealed, AAD));
    throws(StateError, () => aead.open(nonce, seq(0)));
    throws(StateError, () => aead.sealDetached(nonce, PLAINTEXT));
    throws(StateError, () => aead.openDetached(nonce, PLAINTEXT, seq(0)));
  });
}
