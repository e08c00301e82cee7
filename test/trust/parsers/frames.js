// What the targets for other people's protocols share.
import assert from "node:assert/strict";
import fc from "fast-check";
import { AuthenticationError } from "motecrypt/core/errors";
import { Cmac } from "motecrypt/mac/cmac";
import { seq } from "../../../hosttest/vectors/bytes.js";
import { edits, isSame, mutate, unlessRefused } from "./mutations.js";

export const KEY = seq(16, 0x40);
const keyed = new Cmac(KEY);
export const cmac = (message, length) => keyed.sign(message).slice(0, length);

export const unlessForged = (open) => unlessRefused(AuthenticationError, open);

/**
 * `samples` are valid frames before they are authenticated, which `seal` does for any bytes, or gives undefined.
 * `check(fields, plain)` holds what `open` gave to the bytes that were sealed. `peek` reads without a key.
 * `covered` gives the part of a frame that its MIC protects.
 */
export function frameTarget({ samples, seal, open, check, peek = () => {}, covered = (frame) => frame }) {
  return {
    shape: { sample: fc.constantFrom(...samples), edits, isSealed: fc.boolean() },
    outcomes: ["unchanged", "forged", "sealed and accepted", "sealed and refused"],
    run({ sample, edits, isSealed }, reach) {
      const valid = seal(sample);
      const plain = mutate(sample, edits);
      const resealed = isSealed ? seal(plain) : undefined;
      const frame = resealed ?? mutate(valid, edits);
      const given = frame.slice();
      unlessForged(() => peek(given));
      const fields = unlessForged(() => open(given));
      assert.ok(isSame(given, frame), "the caller's frame was changed");

      if (isSame(frame, valid)) {
        assert.ok(fields, "a valid frame was refused");
        reach("unchanged");
      } else if (resealed) {
        reach(fields ? "sealed and accepted" : "sealed and refused");
      } else if (fields) {
        assert.ok(isSame(covered(frame), covered(valid)), "a changed frame was accepted");
        return;
      } else {
        reach("forged");
      }
      if (fields) check(fields, resealed ? plain : sample);
    },
  };
}
