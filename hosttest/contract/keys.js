// What every construction must do with a cipher that it is lent: an Aes, or the user's own.
import { Aes } from "motecrypt/cipher/aes";
import { StateError } from "motecrypt/core/errors";
import { is, NOT_BYTES, same, seq, test, throws } from "./harness.js";
import { Planned, throwPlanned, Tripwire } from "./tripwire.js";

const KEY = seq(16, 0x40);

/** AES as a user's own cipher. `before` runs ahead of each block. */
export function ownAes(key, before = () => {}) {
  const aes = new Aes(key);
  return {
    blockSize: 16,
    encryptBlock: (block, out) => (before(), aes.encryptBlock(block, out)),
    decryptBlock: (block, out) => (before(), aes.decryptBlock(block, out)),
  };
}

/**
 * A subject is `{name, make(key), use(object, data), blockSizes}`. `use` returns bytes; `blockSizes` are those for
 * which the construction is defined.
 */
export function keyContract({ name, make, use, blockSizes }) {
  const data = seq(48);
  const expected = () => use(make(KEY), data);

  test(`${name} borrows an Aes`, () => {
    const aes = new Aes(KEY);
    const [first, second] = [make(aes), make(aes)];
    first.close();
    throws(StateError, () => use(first, data));
    same(use(second, data), expected());
    aes.close();
    throws(StateError, () => use(second, data));
  });

  test(`${name} takes a user's own cipher, of the right block sizes only`, () => {
    const object = make(ownAes(KEY));
    same(use(object, data), expected());
    object.close();
    throws(StateError, () => use(object, data));
    for (const blockSize of [0, 4, 8, 12, 16, 32, 64, 128, 256, "16", undefined]) {
      const cipher = { blockSize, encryptBlock() {}, decryptBlock() {} };
      if (blockSizes.includes(blockSize)) make(cipher).close();
      else throws(typeof blockSize === "number" ? RangeError : TypeError, () => make(cipher), "blockSize");
    }
    for (const wrong of [...NOT_BYTES, undefined]) throws(TypeError, () => make(wrong), "key");
    throws(RangeError, () => make(seq(15)), "key");
  });

  test(`${name} survives a cipher that throws or calls back, at any block`, () => {
    const wire = new Tripwire();
    const object = make(ownAes(KEY, wire.step));
    use(object, data);
    const blocks = wire.stepsOf(() => use(object, data));
    is(blocks > 0, true, "the cipher being used");
    const attempts = [
      [Planned, throwPlanned],
      [StateError, () => use(object, data)],
    ];
    for (let at = 0; at < blocks; at++) {
      for (const [Expected, action] of attempts) {
        wire.arm(at, action);
        throws(Expected, () => use(object, data));
        same(use(object, data), expected());
      }
    }
  });
}
