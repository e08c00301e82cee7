// FileStore's file, damaged or cut short.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { FileStore } from "motecrypt/packet/stores/file";
import { join } from "../../../hosttest/contract/harness.js";
import { PAYLOAD } from "../../../hosttest/packets/world.js";
import { withChecksum } from "./checksum.js";
import { editsInPlace, isSame, mutate } from "./mutations.js";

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
