// What every Store promises.
import { Counter } from "motecrypt/packet/counter";
import { is, NOT_BYTES, same, seq, shifted, test, throws } from "./harness.js";

const BAD_NAMES = ["", "sixteen.letters.", "a b", "é", "a\0b", "a\n"];

/** For the stores of a board, which refuse to be made elsewhere. */
export function isOnThisHost(Store) {
  try {
    return Boolean(new Store());
  } catch {
    return false;
  }
}

/**
 * `open()` gives a store on the same records each time, as a restart does, and `close(store)` ends one. They are
 * empty at first. `longest` is the most that a value may hold, if there is a limit.
 */
export default function storeContract(subject, { open, close = () => {}, longest }) {
  const withStore = (body) => {
    const store = open();
    try {
      return body(store);
    } finally {
      close(store);
    }
  };
  const check = (name, body) => test(`${subject}: ${name}`, () => withStore(body));

  check("an absent record is undefined, and an empty one is not", (store) => {
    is(store.read("a"), undefined);
    store.write("a", new Uint8Array(0));
    same(store.read("a"), "");
    is(store.read("b"), undefined);
  });

  check("a value replaces a longer or a shorter one, and leaves its neighbour alone", (store) => {
    store.write("b", seq(7, 9));
    for (const length of [1, 33, 32, 0, 31, longest ?? 5000, 2]) {
      store.write("a", seq(length, length));
      same(store.read("a"), seq(length, length));
      same(store.read("b"), seq(7, 9));
    }
  });

  check("values are copied both ways, from any offset", (store) => {
    for (const offset of [0, 1, 2, 3]) {
      const value = shifted(seq(20, offset), offset);
      store.write("a", value);
      same(value, seq(20, offset), "the value given");
      value.fill(0);
      store.read("a").fill(0);
      same(store.read("a"), seq(20, offset));
    }
  });

  check("names differ by case, by length and by their last letter", (store) => {
    const names = ["a", "A", "fifteen.letters", "fifteen.letterz", "fifteen.letter", "__proto__", "../%s"];
    names.forEach((name, i) => store.write(name, seq(3, i)));
    names.forEach((name, i) => same(store.read(name), seq(3, i), name));
  });

  check("a wrong name or value is refused, and nothing changes", (store) => {
    store.write("a", seq(4));
    for (const name of BAD_NAMES) {
      throws(RangeError, () => store.read(name), "name");
      throws(RangeError, () => store.write(name, seq(1)), "name");
    }
    throws(TypeError, () => store.read(1), "name");
    throws(TypeError, () => store.write(undefined, seq(1)), "name");
    for (const value of [...NOT_BYTES, undefined]) throws(TypeError, () => store.write("a", value), "value");
    if (longest) throws(RangeError, () => store.write("a", seq(longest + 1)), `at most ${longest} bytes`);
    same(store.read("a"), seq(4));
  });

  test(`${subject}: a counter goes on through restarts`, () => {
    withStore((store) => Counter.create(store, "count"));
    const next = () => withStore((store) => new Counter(store, "count", { reserve: 10 }).next());
    is([next(), next(), next()].join(), "0,10,20");
  });
}
