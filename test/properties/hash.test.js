import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../support/hashes.js";
import { bytes, cutAt, cuts, forAll, hex } from "../support/properties.js";

describe.each(BUILT_IN)("%s agrees with node:crypto", (name, hash) => {
  const expected = (message) => createHash(name).update(message).digest("hex");

  test("at every length up to three blocks", () => {
    for (let length = 0; length <= 3 * hash.blockSize; length++) {
      const message = Uint8Array.from({ length }, (_, i) => 255 - i);
      expect(hex(hash.digest(message))).toBe(expected(message));
    }
  });

  test("whole, as a list and streamed", () =>
    forAll({ message: bytes(0, 700), cuts }, ({ message, cuts }) => {
      const parts = cutAt(message, cuts);
      const stream = parts.reduce((stream, part) => stream.update(part), hash.start());
      for (const digest of [hash.digest(message), hash.digest(parts), stream.finish()])
        expect(hex(digest)).toBe(expected(message));
    }));
});

// One hash of each byte order: the others share their code for the length.
test.each(BUILT_IN.slice(0, 2))("%s counts past 2^32 bits", (name, hash) => {
  const parts = Array(513).fill(new Uint8Array(2 ** 20).fill(0xa5));
  const reference = parts.reduce((state, part) => state.update(part), createHash(name));
  expect(hex(hash.digest(parts))).toBe(reference.digest("hex"));
});
