import { Aes } from "motecrypt/cipher/aes";
import { equal, fromHex, toHex, wipe, xor } from "motecrypt/core/bytes";
import { sha256 } from "motecrypt/hash/sha256";
import { hkdf } from "motecrypt/kdf/hkdf";
import { kbkdf } from "motecrypt/kdf/kbkdf";
import { pbkdf2 } from "motecrypt/kdf/pbkdf2";
import { Cmac } from "motecrypt/mac/cmac";
import { KeyWrap, KeyWrapPadded } from "motecrypt/wrap/kw";
import { wrapRaw } from "../../../hosttest/contract/wrap-raw.js";
import { AES_KEYS, bothVerdicts, expectVerdict, seq, spoiled } from "./bench.js";

function unwrapKeys(bench, Wrap, kekLength, length) {
  const name = `${Wrap.name}, key of ${kekLength}, ${length} bytes:`;
  const [kek, key] = [bench.secret(kekLength), bench.secret(length)];
  const wrap = bench.watch(`${name} key`, () => new Wrap(kek));
  const wrapped = bench.watch(`${name} wrap`, () => wrap.wrap(key));
  const unwrap = (wrapped) => bench.unwrapping(() => wrap.unwrap(wrapped));
  bothVerdicts(bench, `${name} unwrap`, unwrap, wrapped);

  // A wrong byte of ciphertext spoils everything. These have one wrong byte inside: of the check value, of the
  // length or of the padding.
  const inside = new Uint8Array(wrapped.length);
  inside.set(Wrap === KeyWrap ? Array(8).fill(0xa6) : [0xa6, 0x59, 0x59, 0xa6, 0, 0, 0, length]);
  inside.set(key, 8);
  const aes = new Aes(kek);
  if (!equal(wrapRaw(aes, inside), wrapped)) throw new Error(`${name} is not what this test builds`);
  for (let i = 0; i < 3; i++) {
    const place = bench.pick(inside.length - length);
    const forged = wrapRaw(aes, spoiled(inside, place < 8 ? place : place + length));
    expectVerdict(bench, `${name} unwrap, one wrong byte inside`, false, () => unwrap(forged));
  }
}

export default function (bench) {
  for (const length of AES_KEYS) {
    const [key, block] = [bench.secret(length), bench.secret(16)];
    const aes = bench.watch(`Aes ${length}: key`, () => new Aes(key));
    bench.watch(`Aes ${length}: encryptBlock`, () => aes.encryptBlock(block));
    bench.watch(`Aes ${length}: decryptBlock`, () => aes.decryptBlock(block));
  }
  unwrapKeys(bench, KeyWrap, 16, 16);
  unwrapKeys(bench, KeyWrapPadded, 32, 3);
  unwrapKeys(bench, KeyWrapPadded, 16, 11);

  const [key, other] = [bench.secret(32), bench.secret(32)];
  bench.watch("hkdf", () => hkdf(sha256, key, other, seq(5), 40));
  bench.watch("pbkdf2", () => pbkdf2(sha256, key, seq(8), 3, 40));
  bench.watch("kbkdf", () => kbkdf(new Cmac(key), seq(20), 40));
  bothVerdicts(bench, "equal", (copy) => equal(key, copy), key.slice());
  bench.watch("xor", () => xor(key, other));
  const text = bench.watch("toHex", () => toHex(key));
  bench.watch("fromHex", () => fromHex(text));
  bench.watch("wipe", () => wipe(key));
}
