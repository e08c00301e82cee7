// The native operations check their own arguments: none relies on the TypeScript above it to keep C inside a buffer.
import { StateError } from "motecrypt/core/errors";
import { expect, test } from "vitest";
import addon from "../dist/native/addon.js";

const { Secret } = addon;

/** Seeded, so that a failure can be repeated. */
function picker(seed) {
  return (choices) =>
    choices[((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) * choices.length * 2 ** -32) >> 0];
}

const SIZES = [0, 0, 0, 1, 1, 2, 4, 8, 15, 16, 16, 16, 17, 32, 128];
const ODD_NUMBERS = [-1, -0, 0.5, NaN, Infinity, 2 ** 31, 2 ** 32 + 1, 2 ** 53, 1e300];

function arguments_(pick) {
  const key = () => addon.expandKey(new Secret(), new Uint8Array(16));
  const plain = (length) => new Secret(length);
  const uhashKey = () => addon.setUhashKey(new Secret(), 1, plain(1024), plain(24), plain(64), plain(4));
  const number = () => pick(SIZES);
  const bytes = () => new Uint8Array(pick(SIZES));
  const secret = () => plain(pick(SIZES));
  const rare = [
    () => pick(ODD_NUMBERS),
    () => pick([null, "00", {}, [1], true, 1n, Symbol.iterator, new Uint32Array(4), Secret]),
    () => new Secret(),
    () => [bytes(), secret()],
    () => Object.assign(bytes(), { transform() {} }),
    () => addon.startChain(key(), new Secret()),
    () => addon.startPoly1305(new Secret(), plain(32)),
    () => addon.startUhash(key(), uhashKey(), plain(8), 2, new Secret()),
    uhashKey,
    () => pick([addon.startMd5, addon.startSha224, addon.startSha512])(new Secret()),
    () => addon.startKeyedMd5(new Secret(), plain(16), plain(16)),
    () => addon.startXmacc(new Secret(), addon.startSha256(new Secret()), plain(28)),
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

test.each(Object.keys(addon).filter((name) => name !== "Secret" && name !== "setUp"))(
  "%s returns or throws for any arguments",
  (name) => {
    const pick = picker(name.length);
    const next = arguments_(pick);
    const outcome = (args) => {
      try {
        addon[name](...args);
        return undefined;
      } catch (error) {
        return error;
      }
    };
    // A random walk, one argument at a time. Once a call succeeds, it stays near calls that do.
    let args = Array.from({ length: 10 }, next);
    let isValid = false;
    const unexpected = [];
    for (let step = 0; step < 4000; step++) {
      const places = args.map((_, index) => index);
      const changed = args.with(pick(places), pick([next, next, next, () => pick(args)])());
      const error = outcome(changed);
      if (error && ![TypeError, RangeError, StateError].includes(error.constructor))
        unexpected.push(String(error));
      if (!error || !isValid) [args, isValid] = [changed, !error];
    }
    expect(unexpected).toEqual([]);
  },
);
