import { StateError } from "motecrypt/core/errors";
import { Mote } from "motecrypt/packet/mote";
import { MemoryStore, PowerCut } from "motecrypt/packet/stores/memory";
import { SUITES } from "motecrypt/packet/suites";
import { forms, is, join, NOT_BYTES, same, seq, test, throws } from "../contract/harness.js";
import { counterOf, ID, install, MASTER_KEY, OTHER_MASTER_KEY, PAYLOAD, World } from "./world.js";

function suiteContract(suite) {
  test(`${suite.name} carries any bytes, in place too, and hides them only if it says so`, () => {
    const { mote, hub } = World.ready({ suite });
    is(mote.overhead, 12 + suite.tagLength);
    const payload = seq(33, 9);
    const opens = (packet, expected, aad) => same(hub.open(packet, aad).payload, expected);
    for (const form of forms(payload)) opens(mote.seal(form, form), payload, payload);
    for (let i = 0; i < 5; i++) opens(forms(mote.seal(payload))[i], payload);
    opens(mote.seal(seq(0)), seq(0), seq(0));
    for (const at of [0, 5, 12]) {
      const out = join(seq(at), payload, seq(mote.overhead - at));
      is(mote.seal(out.subarray(at, at + 33), undefined, out), out);
      opens(out, payload);
    }
    const packet = mote.seal(payload, undefined, seq(100));
    is(packet.length, 33 + mote.overhead);
    is(packet.subarray(12, 45).join() === payload.join(), !suite.encrypts);
  });
}

export default function () {
  for (const suite of SUITES) suiteContract(suite);

  test("the default suite costs 20 bytes", () => is(World.ready().send().length, PAYLOAD.length + 20));

  test("a mote names a wrong argument before it spends a counter", () => {
    const { mote, flash } = World.ready();
    const writes = flash.writes;
    for (const wrong of NOT_BYTES) {
      throws(TypeError, () => mote.seal(wrong), "payload");
      throws(TypeError, () => mote.seal(PAYLOAD, wrong), "aad");
      throws(TypeError, () => mote.seal(PAYLOAD, undefined, wrong), "out");
      throws(TypeError, () => mote.open(wrong), "downlink");
      throws(TypeError, () => new Mote(flash, { suite: wrong }), "suite");
    }
    throws(RangeError, () => mote.seal(PAYLOAD, undefined, seq(24)), "out");
    is(flash.writes, writes);
    is(mote.deviceId, ID);
    mote.close();
    mote.close();
    throws(StateError, () => mote.seal(PAYLOAD));
    throws(StateError, () => mote.open(PAYLOAD));
  });

  test("no packet is made while its counter cannot be saved", () => {
    for (const victim of ["flash", "retained"]) {
      const world = World.ready({ retains: true });
      const { mote } = world;
      const out = new Uint8Array(25);
      world[victim].cutPower({ after: victim === "flash" ? 2 : 1 });
      throws(PowerCut, () => mote.seal(PAYLOAD, undefined, out), "writing");
      same(out, new Uint8Array(25));
    }
  });

  test("two motes on one store never share a counter", () => {
    for (const [first, second] of [
      [false, false],
      [true, true],
      [true, false],
    ]) {
      const world = World.ready({ reserve: 3, retains: first });
      world.send();
      const other = new Mote(world.flash, { reserve: 3, retained: second ? world.retained : undefined });
      for (let i = 0; i < 20; i++) is(world.up(world.send(i % 3 ? other : world.mote)), "ok");
    }
  });

  test("retained memory from another key is ignored", () => {
    for (const [masterKey, id] of [
      [MASTER_KEY, 8],
      [OTHER_MASTER_KEY, ID],
    ]) {
      const world = World.ready();
      for (let i = 0; i < 3; i++) world.send();
      const { retained } = world;
      new Mote(install(new MemoryStore(), 0, masterKey, id), { retained }).seal(PAYLOAD);
      is(counterOf(world.send(new Mote(world.flash, { retained }))), 256);
    }
  });

  test("an exhausted counter is an error until a new generation", () => {
    const world = World.ready({ reserve: 2 ** 32 - 2 });
    world.send();
    const last = world.restart().send();
    is(counterOf(last), 2 ** 32 - 2);
    is(world.up(last), "ok");
    throws(StateError, () => world.send(), "exhausted");
    throws(StateError, () => world.restart().send(), "exhausted");
    is(world.up(last), "replayed");
    is(world.down(), "ok");
    install(world.flash, 1);
    world.restart().hub.enroll(ID, 1);
    world.assertHealthy();
  });
}
