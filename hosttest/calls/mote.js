// The same as algorithms.js, for a Mote.
import { deriveCredentials, provision } from "motecrypt/packet/credentials";
import { Mote } from "motecrypt/packet/mote";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { eax8, umac8 } from "motecrypt/packet/suites";
import { seq } from "../vectors/bytes.js";

export function* moteCalls(length) {
  const message = seq(length);
  for (const suite of [eax8, umac8]) {
    const store = new MemoryStore();
    provision(store, deriveCredentials(seq(16), 1, 0));
    // One reservation, made here, covers every call.
    const mote = new Mote(store, { suite, reserve: 2 ** 29 });
    const out = mote.seal(message);
    yield [`Mote ${suite.name} seal`, () => mote.seal(message, undefined, out)];
    mote.close();
  }
}

Object.freeze(moteCalls.prototype);
