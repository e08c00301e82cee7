// The native operations check their own arguments: none relies on the TypeScript above it to keep C inside a buffer.
import { StateError } from "motecrypt/core/errors";
import { is, report, test } from "../contract/harness.js";
import { validCalls, WITHOUT_A_VALID_CALL } from "./valid-calls.js";

/** Seeded, so that a failure can be repeated. */
function picker(seed) {
  return (choices) =>
    choices[((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) * choices.length * 2 ** -32) >> 0];
}

const SIZES = [0, 0, 0, 1, 1, 2, 4, 8, 15, 16, 16, 16, 17, 32, 128];
const ODD_NUMBERS = [-1, -0, 0.5, NaN, Infinity, 2 ** 31, 2 ** 32 + 1, 2 ** 53, 1e300];

/** No path can come of these: the bytes are zeros until an operation that takes no path writes to them. */
function arguments_(native, calls, pick) {
  const { Secret } = native;
  const key = () => native.expandKey(new Secret(), new Uint8Array(16));
  const plain = (length) => new Secret(length);
  const names = Object.keys(calls);
  const number = () => pick(SIZES);
  const bytes = () => new Uint8Array(pick(SIZES));
  const secret = () => plain(pick(SIZES));
  const rare = [
    () => pick(ODD_NUMBERS),
    () => pick([null, "00", {}, [1], true, 1n, Symbol.iterator, new Uint32Array(4), Secret]),
    () => new Secret(),
    () => [bytes(), secret()],
    () => Object.assign(bytes(), { transform() {} }),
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
    // Such as the state of another algorithm.
    () => pick(calls[pick(names)]()),
  ];
  return () => pick(makers)();
}

const STEPS = 1000;
/** An operation may use up or close its arguments, so a walk soon starts again. */
const STRIDE = 10;

/** Short random walks from a valid call, one argument at a time, which stay near calls that succeed. */
function oddErrorsOf(native, calls, name) {
  const pick = picker(name.length);
  const next = arguments_(native, calls, pick);
  const start = WITHOUT_A_VALID_CALL.test(name) ? () => Array.from({ length: 3 }, next) : calls[name];
  // It fails the test if there is none, or if the operation refuses it.
  if (start === calls[name]) native[name](...start());

  const odd = [];
  for (let step = 0, args; step < STEPS; step++) {
    if (step % STRIDE === 0) args = [...start(), undefined];
    const changed = [...args];
    changed[pick([...args.keys()])] = pick([next, next, next, () => pick(args)])();
    try {
      native[name](...changed);
      args = changed;
    } catch (error) {
      if (![TypeError, RangeError, StateError].includes(error.constructor)) odd.push(String(error));
    }
  }
  return odd;
}

export default function (_, native) {
  const calls = validCalls(native);
  for (const name of Object.keys(native).filter(
    (name) => !["Secret", "setUp", "recyclingSecrets"].includes(name),
  ))
    test(`${name} returns or throws for any arguments`, () =>
      is(oddErrorsOf(native, calls, name).join(), ""));
  report();
}
