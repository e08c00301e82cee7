// What a mote or a hub reads back from its store, credentials, and FileStore's file.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { StateError } from "motecrypt/core/errors";
import { deriveCredentials, parseCredentials, provision } from "motecrypt/packet/credentials";
import { Mote } from "motecrypt/packet/mote";
import { FileStore } from "motecrypt/packet/stores/file";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { ID, install, MASTER_KEY, PAYLOAD, World } from "../../../hosttest/packets/world.js";
import { edits, editsInPlace, isSame, join, mutate, unlessRefused, viewOf } from "./mutations.js";

function withChecksum(name, record) {
  if (record.length >= 4)
    viewOf(record).writeUInt32BE(crc32(join(Buffer.from(name), record.subarray(0, -4))), record.length - 4);
  return record;
}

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

const BLOCK = 4096;
const NAMES = ["a", "b", "mote.key.a"];

/** As docs/stores.md has it: the start of each block. */
function validStarts() {
  const label = (name, length) =>
    withChecksum("", join(Buffer.from(name.padEnd(16, "\0")), [0, 0, 0, length], [0, 0, 0, 0]));
  const first = join(Buffer.from("motecrypt store\0"), [0, 0, 0, 1]);
  return [first, ...NAMES.map((name, index) => join(label(name, 3), [index, index, index]))];
}

/** The records of a file, or undefined if it must be refused. */
function recordsIn(file) {
  if (file.length && !isSame(file.subarray(0, 20), validStarts()[0])) return undefined;
  const records = new Map();
  for (let at = BLOCK; at + 24 <= file.length; at += BLOCK) {
    const length = file.readUInt32BE(at + 16);
    if (crc32(file.subarray(at, at + 20)) !== file.readUInt32BE(at + 20) || length > 4000) continue;
    const [name] = file.toString("latin1", at, at + 16).split("\0");
    if (records.has(name)) return undefined;
    records.set(name, new Uint8Array(Buffer.concat([file.subarray(at + 24, at + 24 + length)], length)));
  }
  return records;
}

function checkFile(file, content, reach) {
  const expected = recordsIn(content);
  if (!expected) {
    assert.throws(() => new FileStore(file), /^Error: cannot open /);
    assert.ok(isSame(fs.readFileSync(file), content), "a file that was refused has changed");
    return reach("refused");
  }
  reach(NAMES.every((name) => expected.has(name)) ? "whole" : "partly lost");
  // A new record must find a place that harms no other, and be there at the next opening.
  for (let opening = 0; opening < 2; opening++) {
    const store = new FileStore(file);
    try {
      if (opening === 0) store.write("new", PAYLOAD);
      assert.deepEqual(store.read("new"), PAYLOAD);
      for (const name of NAMES) assert.deepEqual(store.read(name), expected.get(name));
    } finally {
      store.close();
    }
  }
}

export const fileStore = {
  // Each run waits for the disk.
  share: 0.2,
  shape: {
    block: fc.nat(NAMES.length),
    source: fc.option(fc.nat(NAMES.length), { freq: 2 }),
    edits: editsInPlace,
    isSummed: fc.boolean(),
    end: fc.option(fc.tuple(fc.nat(NAMES.length), fc.nat(30)), { freq: 2 }),
  },
  outcomes: ["whole", "partly lost", "refused"],
  run({ block, source, edits, isSummed, end }, reach) {
    const starts = validStarts();
    starts[block] = mutate(starts[source ?? block], edits);
    if (isSummed && block > 0) withChecksum("", starts[block].subarray(0, 24));
    const whole = Buffer.concat(starts.map((start) => Buffer.concat([start], BLOCK)));
    const content = end ? whole.subarray(0, end[0] * BLOCK + end[1]) : whole;

    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "motecrypt-test-"));
    try {
      fs.writeFileSync(path.join(folder, "store"), content);
      checkFile(path.join(folder, "store"), content, reach);
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  },
};
