import { fromHex } from "motecrypt/core/bytes";
import { StateError } from "motecrypt/core/errors";
import { Counter } from "motecrypt/packet/counter";
import { MemoryStore, PowerCut } from "motecrypt/packet/stores/memory";
import { flipped, is, seq, test, throws } from "../contract/harness.js";
import { damage, EFFECTS } from "./world.js";

function created() {
  const store = new MemoryStore();
  Counter.create(store, "n");
  return store;
}

const take = (counter, count) => Array.from({ length: count }, () => counter.next()).join();

function basics() {
  test("a counter counts from 0, and a restart skips the rest of its reservation", () => {
    const store = created();
    const writes = store.writes;
    is(take(new Counter(store, "n", { reserve: 3 }), 4), "0,1,2,3");
    is(store.writes - writes, 4, "the writes for two reservations");
    Counter.create(store, "n");
    is(take(new Counter(store, "n"), 2), "6,7");
    is(new Counter(store, "n").next(), 262);
  });

  test("a counter that is absent or wholly damaged is an error, and is not created again", () => {
    throws(StateError, () => new Counter(new MemoryStore(), "n"), "missing");
    const store = created();
    const counter = new Counter(store, "n", { reserve: 1 });
    counter.next();
    damage(store);
    throws(StateError, () => counter.next(), "damaged");
    throws(StateError, () => new Counter(store, "n"), "damaged");
    throws(StateError, () => Counter.create(store, "n"), "damaged");
  });

  test("a counter ends at max, for good", () => {
    for (const retained of [undefined, new MemoryStore()]) {
      const store = created();
      is(take(new Counter(store, "n", { max: 4, reserve: 3, retained }), 5), "0,1,2,3,4");
      const counter = new Counter(store, "n", { max: 4, retained });
      for (let i = 0; i < 2; i++) throws(StateError, () => counter.next(), "exhausted");
    }
    const [store, retained] = [created(), new MemoryStore()];
    take(new Counter(store, "n", { retained }), 3);
    throws(StateError, () => new Counter(store, "n", { max: 2, retained }).next(), "exhausted");
  });

  test("a counter goes past 32 bits only if max allows", () => {
    const store = created();
    new Counter(store, "n", { reserve: 2 ** 32 - 1 }).next();
    const counter = new Counter(store, "n");
    is(counter.next(), 2 ** 32 - 1);
    throws(StateError, () => counter.next(), "exhausted");
    const options = { max: 2 ** 48 - 1, retained: new MemoryStore() };
    is(take(new Counter(store, "n", options), 2), "4294967296,4294967297");
    is(new Counter(store, "n", options).next(), 2 ** 32 + 2);
  });

  test("a counter names a wrong argument", () => {
    const store = created();
    throws(TypeError, () => new Counter({}, "n"), "store");
    throws(TypeError, () => new Counter(store, 5), "name");
    for (const name of ["", "fifteen-letters", "a b", "é"])
      throws(RangeError, () => Counter.create(store, name), "name");
    throws(RangeError, () => new Counter(store, "n", { reserve: 0 }), "reserve");
    throws(RangeError, () => new Counter(store, "n", { max: 2 ** 53 }), "max");
    throws(TypeError, () => new Counter(store, "n", { retained: seq(8) }), "retained");
  });
}

function faults() {
  test("either copy alone is enough, and the newer one counts", () => {
    for (const copy of ["na", "nb"]) {
      for (const spoil of [
        (store) => store.erase(copy),
        (store) => damage(store, copy),
        (store) => store.write(copy, seq(3)),
        (store) => store.write(copy, created().read(copy)),
      ]) {
        const store = created();
        take(new Counter(store, "n", { reserve: 2 }), 3);
        spoil(store);
        is(new Counter(store, "n").next(), 4);
      }
    }
  });

  test("a record of a later format is an error, even beside a good copy", () => {
    const store = created();
    // Format 2, twelve zeros, and the CRC-32 that zlib gives for "n" and those.
    store.write("nb", fromHex(`02${"00".repeat(12)}f6a11625`));
    throws(StateError, () => new Counter(store, "n"), "later");
  });

  test("another counter's record does not pass for this one's", () => {
    const store = created();
    Counter.create(store, "m");
    for (const copy of "ab") store.write(`n${copy}`, store.read(`m${copy}`));
    throws(StateError, () => new Counter(store, "n"), "damaged");
  });

  test("a counter that carries on after failed writes neither repeats nor dies", () => {
    for (const effect of EFFECTS) {
      const store = created();
      const counter = new Counter(store, "n", { reserve: 2 });
      let last = -1;
      for (let round = 0; round < 30; round++) {
        store.cutPower({ after: round % 7, effect });
        throws(PowerCut, () => {
          for (;;) is(last < (last = counter.next()), true, "the values rising");
        });
        store.restorePower();
        is(last < (last = counter.next()), true, "the values rising");
        is(new Counter(store.clone(), "n").next() > last, true, "a restart being ahead");
      }
    }
  });

  test("a write that is dropped without a word is noticed before the other copy is touched", () => {
    const store = created();
    const worn = { read: (name) => store.read(name), write: (name) => store.erase(name) };
    throws(StateError, () => new Counter(worn, "n").next(), "did not keep");
    is(new Counter(store, "n").next(), 0);
  });

  test("a running counter does not follow its store back", () => {
    const store = created();
    const counter = new Counter(store, "n", { reserve: 1 });
    take(counter, 3);
    store.erase();
    Counter.create(store, "n");
    is(counter.next(), 3);
  });
}

function retainedMemory() {
  test("1,000 wakes of one value each cost four reservations", () => {
    const [store, retained] = [created(), new MemoryStore()];
    const writes = store.writes;
    for (let wake = 0; wake < 1000; wake++) is(new Counter(store, "n", { retained }).next(), wake);
    is(store.writes - writes, 8);
  });

  test("retained memory is ignored if it is random, damaged or from another reservation", () => {
    for (const spoil of [
      (retained) => retained.write("nr", seq(retained.read("nr").length, 1)),
      (retained) => retained.write("nr", seq(2)),
      ...Array.from(seq(29), (at) => (retained) => retained.write("nr", flipped(retained.read("nr"), at))),
      (retained) => retained.erase(),
    ]) {
      const [store, retained] = [created(), new MemoryStore()];
      take(new Counter(store, "n", { retained }), 3);
      spoil(retained);
      is(new Counter(store, "n", { retained }).next(), 256);
    }
    const [store, retained] = [created(), new MemoryStore()];
    const counter = new Counter(store, "n", { reserve: 4, retained });
    counter.next();
    const old = retained.clone();
    take(counter, 5);
    is(new Counter(store, "n", { retained: old }).next(), 8);
  });

  test("retained memory cannot take a running counter back", () => {
    const [store, retained] = [created(), new MemoryStore()];
    const counter = new Counter(store, "n", { retained });
    counter.next();
    const old = retained.read("nr");
    take(counter, 3);
    retained.write("nr", old);
    is(counter.next(), 256);
  });

  test("counters that share retained memory take turns, also when it vanishes", () => {
    const [store, retained] = [created(), new MemoryStore()];
    const pair = [0, 1].map(() => new Counter(store, "n", { reserve: 4, retained }));
    const turns = (count) => Array.from({ length: count }, (_, turn) => pair[turn % 2].next()).join();
    is(turns(10), "0,1,2,3,4,5,6,7,8,9");
    retained.erase();
    is(turns(3), "12,13,14");
  });
}

export default function () {
  basics();
  faults();
  retainedMemory();
}
