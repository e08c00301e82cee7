// What a mote or a hub reads back from its store, and credentials.
import assert from "node:assert/strict";
import fc from "fast-check";
import { StateError } from "motecrypt/core/errors";
import { deriveCredentials, parseCredentials, provision } from "motecrypt/packet/credentials";
import { Mote } from "motecrypt/packet/mote";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { join } from "../../../hosttest/contract/harness.js";
import { ID, install, MASTER_KEY, PAYLOAD, World } from "../../../hosttest/packets/world.js";
import { withChecksum } from "./checksum.js";
import { edits, isSame, mutate, unlessRefused, viewOf } from "./mutations.js";

const RECORDS = [
  ["flash", "mote.key.", "ab"],
  ["flash", "mote.up.0.", "ab"],
  ["retained", "mote.up.0.r", [""]],
  ["hubStore", `hub.${ID.toString(16)}.`, "ab"],
];

/** The world itself fails if a nonce repeats or a replay gets in. */
const USES = [
  (world) => world.up(),
  (world) => world.up(),
  (world) => world.down(),
  (world) => world.down(world.hub.rotate(ID)),
  (world) => world.hub.status(ID),
  (world) => world.hub.enroll(ID, 0),
  (world) => install(world.flash),
  (world) => world.restart().up(),
];

export const storedRecords = {
  shape: { which: fc.constantFrom(...RECORDS), edits, copies: fc.constantFrom(1, 2), isSummed: fc.boolean() },
  outcomes: ["repaired", "lost", "believed", "refused"],
  run({ which: [storeName, name, suffixes], edits, copies, isSummed }, reach) {
    let world = World.ready({ retains: true, reserve: 2 });
    world.assertHealthy();
    const store = world.restart()[storeName];
    for (const suffix of [...suffixes].slice(0, copies)) {
      const record = mutate(store.read(name + suffix), edits);
      store.write(name + suffix, isSummed ? withChecksum(name, record) : record);
    }
    if (!isSummed && (copies === 1 || storeName === "retained")) {
      world.assertHealthy();
      return reach("repaired");
    }
    // A record with a good checksum may truly rewind, so the past is not held against it.
    if (isSummed) {
      const { flash, retained, hubStore, moteOptions } = world;
      world = Object.assign(new World(), { flash, retained, hubStore, moteOptions });
    }
    const uses = isSummed ? USES : [...USES, (world) => world.replayAll()];
    const refusals = uses.filter((use) => !unlessRefused(StateError, () => (use(world), true))).length;
    if (isSummed) reach(refusals ? "refused" : "believed");
    else if (refusals) reach("lost");
  },
};

export const credentials = {
  shape: { edits, isSummed: fc.boolean() },
  outcomes: ["accepted", "RangeError", "StateError"],
  run({ edits, isSummed }, reach) {
    const valid = deriveCredentials(MASTER_KEY, ID, 3).toBytes();
    const bytes = isSummed ? withChecksum("credentials", mutate(valid, edits)) : mutate(valid, edits);
    const isIntact = bytes.length === 32 && isSame(bytes, withChecksum("credentials", bytes.slice()));
    if (!isIntact || bytes[0] !== 1) {
      const Refusal = isIntact ? StateError : RangeError;
      assert.throws(() => parseCredentials(bytes), Refusal);
      return reach(Refusal.name);
    }
    const parsed = parseCredentials(bytes);
    assert.deepEqual([parsed.deviceId, parsed.generation], [viewOf(bytes).readUInt32BE(1), bytes[5]]);
    const store = new MemoryStore();
    provision(store, parsed);
    assert.deepEqual(new Mote(store).seal(PAYLOAD).slice(1, 12), join(bytes.subarray(1, 8), [0, 0, 0, 0]));
    reach("accepted");
  },
};
