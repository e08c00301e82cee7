// The native operations check their own arguments: none relies on the TypeScript above it to keep C inside a buffer.
import { StateError } from "motecrypt/core/errors";
import { is, report, test } from "../contract/harness.js";

/** Seeded, so that a failure can be repeated. */
function picker(seed) {
  return (choices) =>
    choices[((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) * choices.length * 2 ** -32) >> 0];
}

const SIZES = [0, 0, 0, 1, 1, 2, 4, 8, 15, 16, 16, 16, 17, 32, 128];
const ODD_NUMBERS = [-1, -0, 0.5, NaN, Infinity, 2 ** 31, 2 ** 32 + 1, 2 ** 53, 1e300];

/** No path can come of these: the bytes are zeros until an operation that takes no path writes to them. */
function arguments_(native, pick) {
  const { Secret } = native;
  const key = () => native.expandKey(new Secret(), new Uint8Array(16));
  const plain = (length) => new Secret(length);
  const uhashKey = () => native.setUhashKey(new Secret(), 1, plain(1024), plain(24), plain(64), plain(4));
  const number = () => pick(SIZES);
  const bytes = () => new Uint8Array(pick(SIZES));
  const secret = () => plain(pick(SIZES));
  const rare = [
    () => pick(ODD_NUMBERS),
    () => pick([null, "00", {}, [1], true, 1n, Symbol.iterator, new Uint32Array(4), Secret]),
    () => new Secret(),
    () => [bytes(), secret()],
    () => Object.assign(bytes(), { transform() {} }),
    () => native.startChain(key(), new Secret()),
    () => native.startPoly1305Aes(key(), plain(16), plain(16), new Secret()),
    () => native.startUhash(key(), uhashKey(), plain(8), 2, new Secret()),
    uhashKey,
    () => pick([native.startMd5, native.startSha224, native.startSha512])(new Secret()),
    () => native.startKeyedMd5(new Secret(), plain(16), plain(16)),
    () => native.startXmacc(new Secret(), native.startSha256(new Secret()), plain(28)),
    () => pick([native.setGmacKey, native.setOcbKey, native.createChaChaMac])(new Secret(), plain(16)),
  ];
  const makers = [
    key,
    number,
    number,
    number,
    bytes,
    bytes,
    secret,
    secret,
    () => undefined,
    () => pick(rare)(),
  ];
  return () => pick(makers)();
}

/** A random walk, one argument at a time. Once a call succeeds, it stays near calls that do. Gives odd errors. */
export function walk(native, name, steps) {
  const pick = picker(name.length);
  const next = arguments_(native, pick);
  let args = Array.from({ length: 10 }, next);
  let isValid = false;
  const unexpected = [];
  const places = args.map((_, index) => index);
  for (let step = 0; step < steps; step++) {
    const changed = [...args];
    changed[pick(places)] = pick([next, next, next, () => pick(args)])();
    try {
      native[name](...changed);
      [args, isValid] = [changed, true];
    } catch (error) {
      if (![TypeError, RangeError, StateError].includes(error.constructor)) unexpected.push(String(error));
      if (!isValid) args = changed;
    }
  }
  return unexpected;
}

export const operationsOf = (native) =>
  Object.keys(native).filter((name) => !["Secret", "setUp"].includes(name));

export default function (_, native) {
  for (const name of operationsOf(native))
    test(`${name} returns or throws for any arguments`, () => is(walk(native, name, 2000).join(), ""));
  report();
}
