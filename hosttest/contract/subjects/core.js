// CMAC, UMAC, Poly1305, EAX and key wrap under the contracts, and what is particular to each.
import { Eax } from "motecrypt/aead/eax";
import { Aes } from "motecrypt/cipher/aes";
import { StateError } from "motecrypt/core/errors";
import { Cmac, cmacPrf128 } from "motecrypt/mac/cmac";
import { poly1305, Poly1305Aes } from "motecrypt/mac/poly1305";
import { Umac } from "motecrypt/mac/umac";
import { KeyWrap, KeyWrapPadded } from "motecrypt/wrap/kw";
import { aeadStreamContract } from "../aead-stream.js";
import { aeadContract } from "../aead.js";
import { inPieces, is, same, seq, test, throws } from "../harness.js";
import { keyContract, ownAes } from "../keys.js";
import { macContract } from "../mac.js";

const KEY = seq(16, 0x40);
const ANY_BLOCK = [8, 16, 32, 64, 128];

function macs() {
  macContract({ name: "Cmac", make: () => new Cmac(KEY) });
  macContract({ name: "Cmac-256/64", make: () => new Cmac(seq(32), { tagLength: 8 }) });
  macContract({ name: "Cmac, own cipher", make: () => new Cmac(ownAes(KEY)) });
  for (const tagLength of [4, 8, 12, 16])
    macContract({
      name: `Umac-${8 * tagLength}`,
      make: () => new Umac(KEY, { tagLength }),
      nonce: seq(8, 3),
    });
  macContract({ name: "Poly1305Aes", make: () => new Poly1305Aes(seq(32, 9)), nonce: seq(16) });
}

function aeads() {
  for (const [name, make] of [
    ["Eax", () => new Eax(KEY)],
    ["Eax-192/64", () => new Eax(seq(24), { tagLength: 8 })],
    ["Eax, own cipher", () => new Eax(ownAes(KEY))],
  ]) {
    aeadContract({ name, make, nonce: seq(12) });
    aeadStreamContract({ name, make, nonce: seq(12), takesLateHeader: true });
  }
}

function keys() {
  const roundTrip = (wrap, data) => wrap.wrap(wrap.unwrap(wrap.wrap(data.subarray(0, 16))));
  for (const [Class, use, blockSizes] of [
    [Cmac, (cmac, data) => cmac.sign(data), ANY_BLOCK],
    [Eax, (eax, data) => eax.seal(seq(12), data, data), ANY_BLOCK],
    [KeyWrap, roundTrip, [16]],
    [KeyWrapPadded, roundTrip, [16]],
  ])
    keyContract({ name: Class.name, make: (key) => new Class(key), use, blockSizes });
}

function particulars() {
  test("a tag's length is checked when the object is made", () => {
    for (const Class of [Cmac, Eax]) {
      is(new Class(KEY).tagLength, 16);
      for (const tagLength of [0, 17, 4.5, -4, NaN])
        throws(RangeError, () => new Class(KEY, { tagLength }), "tagLength");
      throws(TypeError, () => new Class(KEY, { tagLength: "8" }), "tagLength");
      throws(TypeError, () => new Class(KEY, 8), "options");
      throws(RangeError, () => new Class(KEY, { tagLength: 3 }), "allowShortTag");
      is(new Class(KEY, { tagLength: 1, allowShortTag: true }).tagLength, 1);
      throws(TypeError, () => (new Class(KEY).tagLength = 4));
    }
    is(new Umac(KEY).tagLength, 16);
    for (const tagLength of [0, 6, 20]) throws(RangeError, () => new Umac(KEY, { tagLength }), "tagLength");
    throws(RangeError, () => new Poly1305Aes(seq(32), { tagLength: 8 }), "tagLength");
  });

  test("Umac and Poly1305Aes key a user's own cipher themselves", () => {
    const [nonce, message] = [seq(16), seq(40)];
    const tag = new Umac(KEY).sign(nonce, message);
    same(new Umac(new Aes(KEY)).sign(nonce, message), tag);
    same(new Umac(KEY, { cipher: ownAes }).sign(nonce, message), tag);
    throws(TypeError, () => new Umac(ownAes(KEY)), "cipher option");
    same(
      new Poly1305Aes(seq(32), { cipher: ownAes }).sign(nonce, message),
      new Poly1305Aes(seq(32)).sign(nonce, message),
    );
    const narrow = () => ({ blockSize: 8, encryptBlock() {} });
    throws(RangeError, () => new Umac(KEY, { cipher: narrow }), "blockSize");
    throws(RangeError, () => new Poly1305Aes(seq(32), { cipher: narrow }), "blockSize");
    throws(RangeError, () => new Umac(seq(15)), "key");
    throws(RangeError, () => new Poly1305Aes(KEY), "key");
  });

  test("the one-shot functions take lists and check their keys", () => {
    same(poly1305(seq(32), inPieces(seq(50), 7)), poly1305(seq(32), seq(50)));
    same(cmacPrf128(seq(5), inPieces(seq(50), 7)), cmacPrf128(seq(5), seq(50)));
    throws(RangeError, () => poly1305(seq(31), seq(1)), "oneTimeKey");
    throws(TypeError, () => cmacPrf128("key", seq(1)), "key");
  });

  test("a stream is as it was after its cipher threw, and safe if the cipher closes it", () => {
    let mischief = () => {};
    const cmac = new Cmac(ownAes(KEY, () => mischief()));
    const stream = cmac.start().update(seq(10));
    mischief = () => JSON.parse("{");
    throws(SyntaxError, () => stream.update(seq(40)));
    mischief = () => {};
    same(stream.clone().finish(), cmac.sign(seq(10)));
    mischief = () => stream.close();
    throws(StateError, () => stream.update(seq(40)));
  });

  test("unwrapping says that it needs decryptBlock", () => {
    const wrap = new KeyWrap({ blockSize: 16, encryptBlock: ownAes(KEY).encryptBlock });
    throws(TypeError, () => wrap.unwrap(wrap.wrap(KEY)), "decryptBlock");
  });
}

export default function () {
  macs();
  aeads();
  keys();
  particulars();
}
