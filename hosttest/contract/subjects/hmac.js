// HMAC under its contract, HKDF and PBKDF2, and what they all must do with a user's own hash.
import { StateError } from "motecrypt/core/errors";
import { md5 } from "motecrypt/hash/md5";
import { sha256 } from "motecrypt/hash/sha256";
import { sha384 } from "motecrypt/hash/sha512";
import { hkdf } from "motecrypt/kdf/hkdf";
import { pbkdf2 } from "motecrypt/kdf/pbkdf2";
import { Hmac } from "motecrypt/mac/hmac";
import { forms, is, join, NOT_BYTES, same, seq, shifted, test, throws } from "../harness.js";
import { macContract } from "../mac.js";

const KEY = seq(16, 0x40);

/** SHA-256 as a user's own hash, with every optional member. `before` runs ahead of each step. */
function ownHash(before = () => {}) {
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
const BARE_HASH = {
  blockSize: 64,
  start() {
    const parts = [];
    return { update: (part) => void parts.push(part), finish: () => sha256.digest(parts) };
  },
};

const KDFS = {
  hkdf: (hash, key, salt, length, out) => hkdf(hash, key, salt, salt, length, out),
  pbkdf2: (hash, key, salt, length, out) => pbkdf2(hash, key, salt, 3, length, out),
};

function hmac() {
  macContract({ name: "Hmac-SHA256", make: () => new Hmac(sha256, KEY) });
  macContract({ name: "Hmac-SHA384/24", make: () => new Hmac(sha384, seq(200), { tagLength: 24 }) });
  macContract({ name: "Hmac, own hash", make: () => new Hmac(ownHash(), KEY, { tagLength: 20 }) });

  test("Hmac-SHA256 gives the answer that mods have lacked", () =>
    same(
      new Hmac(sha256, KEY).sign(seq(5)),
      "da19f20d7a8c8ab2a58ffdebd3b6a28ffbea2e26e343f71ebd0ec35368993cd8",
    ));

  test("Hmac copies a key of any length and form, and checks its options", () => {
    for (const hash of [sha256, ownHash(), BARE_HASH]) {
      for (const length of [0, 64, 65, 1100]) {
        const tag = new Hmac(sha256, seq(length)).sign(KEY);
        for (const form of forms(seq(length)).slice(2)) {
          const mac = new Hmac(hash, form);
          new Uint8Array(form.buffer ?? form).fill(0);
          same(mac.sign(KEY), tag);
          mac.close();
        }
      }
      is(new Hmac(hash, KEY).tagLength, 32);
      is(new Hmac(hash, KEY, { tagLength: 1, allowShortTag: true }).tagLength, 1);
      for (const wrong of [...NOT_BYTES, undefined]) throws(TypeError, () => new Hmac(hash, wrong), "key");
      throws(RangeError, () => new Hmac(hash, KEY, { tagLength: 33 }), "tagLength");
      throws(RangeError, () => new Hmac(hash, KEY, { tagLength: 3 }), "allowShortTag");
      throws(TypeError, () => new Hmac(hash, KEY, 16), "options");
    }
  });
}

function ownHashes() {
  test("a wrong hash is named", () => {
    const make = (changes) => () => new Hmac({ ...BARE_HASH, ...changes }, KEY).sign(KEY);
    for (const wrong of [undefined, null, "sha256", KEY, {}])
      throws(TypeError, () => new Hmac(wrong, KEY), "hash");
    for (const blockSize of [0, 1.5, 1025]) throws(RangeError, make({ blockSize }), "blockSize");
    throws(TypeError, make({ blockSize: undefined }), "blockSize");
    for (const changes of [{ blockSize: 31 }, { digestLength: 0 }, { digestLength: 20 }])
      throws(RangeError, make(changes), "digestLength");
    throws(TypeError, make({ start: () => ({}) }), "update and finish");
    throws(TypeError, make({ start: () => ({ update() {}, finish: () => "00" }) }), "Uint8Array");
    throws(TypeError, () => new Hmac(BARE_HASH, KEY).start().clone(), "clone");
  });

  test("a hash made from a built-in one keeps its own start", () => {
    const members = { digestLength: { value: 16 }, start: { value: () => md5.start() } };
    const tag = new Hmac(md5, KEY).sign(KEY);
    same(new Hmac(Object.create(sha256, members), KEY).sign(KEY), tag);
    same(new Hmac({ ...sha256, digestLength: 16, start: md5.start }, KEY).sign(KEY), tag);
  });

  test("a hash that can clone takes the key once, and its copies are wiped", () => {
    const parts = [];
    const hash = ownHash((part) => part && part !== KEY && parts.push(part));
    const mac = new Hmac(hash, KEY);
    mac.sign(KEY);
    mac.sign(KEY);
    mac.close();
    mac.close();
    is(parts.map((part) => part.length).join(), "64,64,32,32");
    same(join(...parts), new Uint8Array(192));
    is(hash.open, 0, "the number of streams left open");
  });

  test("a hash may throw at any step, and no stream is left open", () => {
    let countdown = -1;
    const hash = ownHash(() => countdown-- === 0 && JSON.parse("{"));
    const mac = new Hmac(hash, KEY);
    const out = new Uint8Array(32);
    const uses = Object.values(KDFS).map((kdf) => () => kdf(hash, seq(70), KEY, 32, out));
    for (const use of [...uses, () => mac.sign(KEY, out)]) {
      countdown = -1;
      const expected = use().slice();
      out.fill(0);
      for (let steps = -1 - countdown; steps--;) {
        countdown = steps;
        throws(SyntaxError, use);
        is(hash.open, 2, "the number of streams left open");
      }
      same(out, new Uint8Array(32));
      same(use(), expected);
    }
    const stream = mac.start();
    countdown = 0;
    throws(SyntaxError, () => stream.update(KEY));
    throws(StateError, () => stream.finish());
    same(stream.reset().update(KEY).finish(), out);
  });
}

function kdfs() {
  for (const [name, kdf] of Object.entries(KDFS)) {
    const expected = kdf(sha256, KEY, seq(9), 70);

    test(`${name} takes every form of bytes, and a user's own hash`, () => {
      for (const hash of [sha256, ownHash(), BARE_HASH]) {
        for (const form of forms(KEY)) same(kdf(hash, form, seq(9), 70), expected);
        for (const form of forms(seq(9))) same(kdf(hash, KEY, form, 70), expected);
      }
    });

    test(`${name} follows the rule for out, which may overlap its inputs`, () => {
      const exact = shifted(new Uint8Array(70), 1);
      is(kdf(sha256, KEY, seq(9), 70, exact), exact);
      same(exact, expected);
      const long = join(seq(9), KEY, new Uint8Array(47).fill(0xee));
      same(kdf(sha256, long.subarray(9, 25), long.subarray(0, 9), 70, long), expected);
      same(long, join(expected, Uint8Array.of(0xee, 0xee)));
      throws(RangeError, () => kdf(sha256, KEY, KEY, 71, exact), "out");
      for (const wrong of NOT_BYTES) throws(TypeError, () => kdf(sha256, KEY, KEY, 16, wrong), "out");
    });

    test(`${name} names a wrong argument`, () => {
      for (const wrong of NOT_BYTES) {
        throws(TypeError, () => kdf(sha256, wrong, KEY, 16), name === "hkdf" ? "key" : "password");
        throws(TypeError, () => kdf(sha256, KEY, wrong, 16), "salt");
      }
      for (const wrong of [-1, 0.5, NaN, 2 ** 20 + 1])
        throws(RangeError, () => kdf(sha256, KEY, KEY, wrong), "length");
      throws(TypeError, () => kdf(sha256, KEY, KEY), "length");
      throws(TypeError, () => kdf("sha256", KEY, KEY, 16), "hash");
    });
  }

  test("hkdf gives up to 255 digests, with or without salt and info", () => {
    same(hkdf(md5, KEY, undefined, undefined, 20), hkdf(md5, KEY, new Uint8Array(16), seq(0), 20));
    is(hkdf(md5, KEY, KEY, KEY, 0).length, 0);
    is(hkdf(md5, KEY, KEY, KEY, 255 * 16).length, 255 * 16);
    throws(RangeError, () => hkdf(md5, KEY, KEY, KEY, 255 * 16 + 1), "4080");
    for (const wrong of NOT_BYTES) throws(TypeError, () => hkdf(md5, KEY, KEY, wrong, 16), "info");
  });

  test("pbkdf2 refuses before it iterates", () => {
    for (const wrong of [0, 1.5, 2 ** 31])
      throws(RangeError, () => pbkdf2(md5, KEY, KEY, wrong, 16), "iterations");
    throws(RangeError, () => pbkdf2(md5, KEY, KEY, 2 ** 31 - 1, 0), "length");
    throws(RangeError, () => pbkdf2(md5, KEY, KEY, 2 ** 31 - 1, 16, seq(15)), "out");
    throws(TypeError, () => pbkdf2(md5, KEY, undefined, 1, 16), "salt");
  });
}

export default function () {
  hmac();
  ownHashes();
  kdfs();
}
