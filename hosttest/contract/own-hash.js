// Hashes such as a user might write.
import { sha256 } from "motecrypt/hash/sha256";
import { is, same, throws } from "./harness.js";
import { Planned } from "./tripwire.js";

/** SHA-256 as a user's own hash, with every optional member. `before` runs ahead of each step. */
export function ownHash(before = () => {}) {
  const wrap = (stream) => {
    hash.open++;
    return {
      update(part) {
        is(part instanceof Uint8Array, true, "a part being a Uint8Array");
        before(part);
        stream.update(part);
      },
      finish: (...args) => (is(args.length, 0, "finish's arguments"), before(), stream.finish()),
      clone: () => (before(), wrap(stream.clone())),
      close: () => (hash.open--, stream.close()),
    };
  };
  const hash = { blockSize: 64, digestLength: 32, open: 0, start: () => (before(), wrap(sha256.start())) };
  return hash;
}

/** The least that is required, and it reads its parts only at the end. */
export const BARE_HASH = {
  blockSize: 64,
  start() {
    const parts = [];
    return { update: (part) => void parts.push(part), finish: () => sha256.digest(parts) };
  },
};

/** `use(out)` writes 32 bytes by way of an `ownHash(wire.step)`. If that throws, it must leave nothing behind. */
export function survivesEachThrow(hash, wire, use) {
  const { open } = hash;
  const [expected, out] = [new Uint8Array(32), new Uint8Array(32)];
  const steps = wire.stepsOf(() => use(expected));
  is(steps > 0, true, "the hash being used");
  for (let at = 0; at < steps; at++) {
    wire.arm(at);
    throws(Planned, () => use(out));
    is(hash.open, open, "the number of streams left open");
  }
  same(out, new Uint8Array(32));
  same(use(out), expected);
}
