import fc from "fast-check";
import { Ccm } from "motecrypt/aead/ccm";
import { AuthenticationError } from "motecrypt/core/errors";
import { expect, test } from "vitest";
import { opensslCcm } from "../../tools/vectors/families/ccm.js";
import { aesKey, bytes, cutAt, cuts, forAll, hex } from "../support/properties.js";

function agrees({ key, nonce, aad, message, tagLength, places }) {
  const ccm = new Ccm(key, { tagLength });
  const { ciphertext, tag } = opensslCcm(key, nonce, aad, message, tagLength);
  const sealed = ccm.seal(nonce, message, aad);
  expect(hex(sealed)).toBe(ciphertext + tag);
  expect(hex(ccm.open(nonce, sealed, aad, sealed))).toBe(hex(message));

  const sealer = ccm.sealer(nonce, { plaintextLength: message.length, aadLength: aad.length });
  for (const part of cutAt(aad, places)) sealer.aad(part);
  const parts = cutAt(message, places).map((part) => sealer.update(part));
  expect(hex(...parts, sealer.finish())).toBe(ciphertext + tag);
}

const ANY = {
  key: aesKey,
  nonce: bytes(7, 13),
  aad: fc.oneof(bytes(0), bytes(0, 70)),
  message: fc.oneof(bytes(0, 33), bytes(0, 600)),
  tagLength: fc.constantFrom(4, 6, 8, 10, 12, 14, 16),
  places: cuts,
};

const long = (min, max) =>
  fc.tuple(fc.integer({ min, max }), bytes(13)).map(([length, pattern]) => Buffer.alloc(length, pattern));

test("CCM agrees with node:crypto", () => forAll(ANY, agrees, 300));

test("CCM agrees with node:crypto where the header's length changes its encoding", () =>
  forAll({ ...ANY, aad: long(0xff00 - 8, 0xff00 + 16) }, agrees, 60));

test("CCM agrees with node:crypto where the counter carries", () =>
  forAll({ ...ANY, nonce: bytes(7, 12), message: long(2 ** 20 - 40, 2 ** 20 + 40) }, agrees, 5));

test("a 13-byte nonce allows 65,535 bytes and no more", () => {
  const [key, nonce, aad] = [16, 13, 0].map((length) => Buffer.alloc(length, 1));
  agrees({ key, nonce, aad, message: Buffer.alloc(65535, 2), tagLength: 16, places: [] });

  const ccm = new Ccm(key);
  const out = Buffer.alloc(65536 + 16, 3);
  expect(() => ccm.seal(nonce, Buffer.alloc(65536), aad, out)).toThrow(
    new RangeError("plaintext must be at most 65535 bytes with a 13-byte nonce"),
  );
  for (const target of [out, out.subarray(0, 5), undefined])
    expect(() => ccm.open(nonce, Buffer.alloc(65536 + 16), aad, target)).toThrow(AuthenticationError);
  expect(out.every((byte) => byte === 3)).toBe(true);
});
