// For an Aead that must decrypt before it can check the tag.
import { is, same, seq, test, throws } from "./harness.js";
import { Planned, Tripwire } from "./tripwire.js";

/** A subject is `{name, make(before), nonce}`, where its own cipher runs `before` ahead of each block. */
export function interruptedOpenContract({ name, make, nonce }) {
  test(`${name} leaves no plaintext in out if its cipher throws, at any block`, () => {
    const wire = new Tripwire();
    const aead = make(wire.step);
    const plaintext = new Uint8Array(40).fill(0xaa);
    const sealed = aead.seal(nonce, plaintext, seq(5));
    const blocks = wire.stepsOf(() => aead.open(nonce, sealed, seq(5)));
    is(blocks > 6, true, "the cipher being used");
    for (let at = 0; at < blocks; at++) {
      const out = new Uint8Array(plaintext.length);
      wire.arm(at);
      throws(Planned, () => aead.open(nonce, sealed, seq(5), out));
      is(out.filter((byte) => byte === 0xaa).length < 4, true, `out being free of plaintext at block ${at}`);
      same(aead.open(nonce, sealed, seq(5), out), plaintext);
    }
  });
}
