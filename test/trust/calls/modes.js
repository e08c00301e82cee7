import { Cbc } from "motecrypt/mode/cbc";
import { Cfb } from "motecrypt/mode/cfb";
import { Ctr } from "motecrypt/mode/ctr";
import { Ecb } from "motecrypt/mode/ecb";
import { Ofb } from "motecrypt/mode/ofb";
import { Xts } from "motecrypt/mode/xts";
import { AES_KEYS, eachKeyed, expectVerdict, halves, seq, spoiled } from "./bench.js";

const MODES = [
  ["Cbc", AES_KEYS, (key) => new Cbc(key)],
  ["Cbc pkcs7", AES_KEYS, (key) => new Cbc(key, { padding: "pkcs7" })],
  ["Cbc iso7816", AES_KEYS, (key) => new Cbc(key, { padding: "iso7816" })],
  ["Cfb", AES_KEYS, (key) => new Cfb(key)],
  ["Cfb 15", AES_KEYS, (key) => new Cfb(key, { segmentLength: 15 })],
  ["Ctr", AES_KEYS, (key) => new Ctr(key)],
  ["Ctr 4", AES_KEYS, (key) => new Ctr(key, { counterLength: 4 })],
  ["Ecb", AES_KEYS, (key) => new Ecb(key)],
  ["Ofb", AES_KEYS, (key) => new Ofb(key)],
  ["Xts", [32, 64], (key) => new Xts(key, { allowEqualKeys: true })],
];

function use(bench, name, mode, message) {
  const lead = mode instanceof Ecb ? [] : [bench.secret(16)];
  const needsBlocks = /^(Cbc|Ecb),/.test(name) || (mode instanceof Xts && message.length < 16);
  const data = needsBlocks ? bench.secret((message.length + 15) & ~15) : message;
  const run = (stream, input) => {
    for (const part of halves(input)) stream.update(part);
    stream.finish();
  };
  const ciphertext = bench.watch(`${name} encrypt`, () => mode.encrypt(...lead, data));
  bench.watch(`${name} decrypt`, () => mode.decrypt(...lead, ciphertext));
  bench.watch(`${name} encryptor`, () => run(mode.encryptor(...lead), data));
  bench.watch(`${name} decryptor`, () => run(mode.decryptor(...lead), ciphertext));
}

/** Neither how long the padding claims to be nor which of its bytes is wrong may show. */
function refuseBadPadding(bench, padding) {
  const [key, iv, data] = [bench.secret(16), seq(16), bench.secret(32)];
  const start = 30 - bench.pick(15);
  data.fill(padding === "pkcs7" ? 32 - start : 0, start);
  if (padding === "iso7816") data[start] = 0x80;
  const ciphertext = new Cbc(key).encrypt(iv, spoiled(data, start + bench.pick(32 - start)));
  const cbc = new Cbc(key, { padding });
  expectVerdict(bench, `Cbc ${padding}: bad padding`, false, () => cbc.decrypt(iv, ciphertext));
  expectVerdict(bench, `Cbc ${padding}: bad padding in a stream`, false, () => {
    const stream = cbc.decryptor(iv);
    stream.update(ciphertext);
    stream.finish();
  });
}

export default function (bench) {
  eachKeyed(bench, MODES, (...rest) => use(bench, ...rest));
  for (const padding of ["pkcs7", "iso7816"]) for (let i = 0; i < 4; i++) refuseBadPadding(bench, padding);

  const key = bench.secret(32);
  key.copyWithin(16, 0);
  const unequal = spoiled(key, bench.pick(32));
  bench.watch("Xts: the comparison of its keys", () => new Xts(unequal));
}
