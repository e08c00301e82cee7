// Compares an AEAD with an oracle of tools/vectors/aead-oracles.js.
import fc from "fast-check";
import { AuthenticationError } from "motecrypt/core/errors";
import { expect } from "vitest";
import { hex } from "./hex.js";
import { bytes, cutAt, cuts, forAll } from "./properties.js";

/** All the output of a stream that is given the data in parts, each one in place in a buffer with room to spare. */
function streamed(stream, aad, data, places, ...tag) {
  for (const part of cutAt(aad, places)) stream.aad(part);
  const output = cutAt(data, places).map((part) => {
    const buffer = new Uint8Array(part.length + 15);
    buffer.set(part);
    return stream.update(buffer.subarray(0, part.length), buffer);
  });
  return hex(...output, stream.finish(...tag));
}

/** `shape` has arbitraries for `key`, `nonce` and `tagLength`, and may replace those for `aad` and `plaintext`. */
export function agreesWith(oracle, Class, shape, runs, { needsLengths = false } = {}) {
  const all = { aad: bytes(0, 70), plaintext: bytes(0, 300), places: cuts, bit: fc.nat(), ...shape };
  const property = (inputs) => {
    const { key, nonce, aad, plaintext, tagLength, places, bit } = inputs;
    const aead = new Class(key, { tagLength, allowShortTag: true });
    const sealed = oracle.seal(inputs, plaintext);
    const [ciphertext, tag] = [sealed.subarray(0, -tagLength), sealed.subarray(-tagLength)];
    expect(hex(aead.seal(nonce, plaintext, aad))).toBe(hex(sealed));
    expect(hex(aead.open(nonce, sealed, aad))).toBe(hex(plaintext));
    const lengths = needsLengths ? { plaintextLength: plaintext.length, aadLength: aad.length } : undefined;
    expect(streamed(aead.sealer(nonce, lengths), aad, plaintext, places)).toBe(hex(sealed));
    expect(streamed(aead.unverifiedOpener(nonce, lengths), aad, ciphertext, places, tag)).toBe(
      hex(plaintext),
    );

    // A very short tag can match by chance, so the oracle gives the verdict.
    sealed[(bit >> 3) % sealed.length] ^= 1 << (bit % 8);
    const opened = oracle.open(inputs, sealed);
    if (opened) expect(hex(aead.open(nonce, sealed, aad))).toBe(hex(opened));
    else expect(() => aead.open(nonce, sealed, aad)).toThrow(AuthenticationError);
    aead.close();
  };
  forAll(all, property, runs);
}
