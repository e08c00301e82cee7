import { StateError } from "motecrypt/core/errors";
import { Hub } from "motecrypt/packet/hub";
import { Mote } from "motecrypt/packet/mote";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { ccm8, cmac16 } from "motecrypt/packet/suites";
import { is, seq, test, throws } from "../contract/harness.js";
import { damage, ID, install, MASTER_KEY, OTHER_MASTER_KEY, outcome, PAYLOAD, World } from "./world.js";

export default function () {
  test("a hub accepts only enrolled devices, in their enrolled generation", () => {
    const world = new World();
    install(world.flash, 1);
    const packet = world.send();
    is(world.up(packet), "unknown");
    is(world.hub.status(ID), undefined);
    for (const call of ["seal", "rotate", "revoke"])
      throws(StateError, () => world.hub[call](ID, PAYLOAD), "not enrolled");
    world.hub.enroll(ID, 0);
    is(world.up(packet), "unknown");
    world.hub.enroll(ID, 1);
    is(world.up(packet), "ok");
    world.hub.enroll(ID, 2);
    is(world.up(), "stale");
    throws(StateError, () => world.hub.enroll(ID, 1), "generation 2");
  });

  test("enrolling again never rewinds", () => {
    const world = World.ready();
    world.assertHealthy();
    world.down(world.hub.rotate(ID));
    world.assertHealthy();
    world.restart().hub.enroll(ID, 0);
    is(world.hub.status(ID).rotation, 1);
    world.assertHealthy();
  });

  test("a lost record fails closed, and takes only a new generation", () => {
    const erase = (store) => [..."ab"].forEach((copy) => store.erase(`hub.80000007.${copy}`));
    for (const lose of [damage, erase]) {
      const world = World.ready();
      world.assertHealthy();
      lose(world.hubStore);
      is(world.up(), "unknown");
      throws(StateError, () => world.hub.enroll(ID, 0), "lost");
      install(world.flash, 1);
      world.restart().hub.enroll(ID, 1);
      world.assertHealthy();
    }
  });

  test("a revoked device stays out until it has a new generation", () => {
    const world = World.ready();
    world.hub.revoke(ID);
    is(world.restart().up(), "revoked");
    is(world.hub.status(ID).state, "revoked");
    throws(StateError, () => world.hub.enroll(ID, 0), "revoked");
    throws(StateError, () => world.hub.seal(ID, PAYLOAD), "revoked");
    throws(StateError, () => world.hub.rotate(ID), "revoked");
    world.hub.enroll(ID, 1);
    is(world.up(), "stale");
    install(world.flash, 1);
    world.restart().assertHealthy();
  });

  test("the suite is the enrolled one, and can be changed without a rewind", () => {
    const world = World.ready();
    const old = world.send();
    is(world.up(old), "ok");
    const updated = new Mote(world.flash, { suite: ccm8 });
    is(world.up(world.send(updated)), "forged");
    world.hub.enroll(ID, 0, { suite: ccm8 });
    world.hubOptions.suite = cmac16;
    world.restart().hub.enroll(ID, 0);
    is(world.hub.status(ID).suite, ccm8);
    is(world.up(new Mote(world.flash, { suite: ccm8 }).seal(PAYLOAD)), "ok");
    is(world.up(), "forged");
  });

  test("a hub that lacks a device's master key says so", () => {
    const world = World.ready();
    const hub = new Hub(world.hubStore, { masterKey: OTHER_MASTER_KEY });
    is(outcome(hub.open(world.send())), "unknown");
    is(hub.status(ID).masterKey, "missing");
    throws(StateError, () => hub.enroll(ID, 0), "master key");
    throws(StateError, () => hub.rotate(ID), "master key");
  });

  test("a hub names a wrong argument, and refuses everything after close", () => {
    const store = new MemoryStore();
    throws(TypeError, () => new Hub(store), "masterKey");
    throws(TypeError, () => new Hub({}, { masterKey: MASTER_KEY }), "store");
    throws(RangeError, () => new Hub(store, { masterKey: seq(20) }), "masterKey");
    throws(
      RangeError,
      () => new Hub(store, { masterKey: MASTER_KEY, previousMasterKeys: [MASTER_KEY] }),
      "twice",
    );
    const hub = new Hub(store, { masterKey: MASTER_KEY });
    throws(RangeError, () => hub.enroll(2 ** 32, 0), "deviceId");
    throws(TypeError, () => hub.enroll(1), "generation");
    throws(TypeError, () => hub.enroll(1, 0, { suite: "eax" }), "suite");
    throws(TypeError, () => hub.open("1000"), "packet");
    throws(TypeError, () => hub.open(seq(3), "aad"), "aad");
    is(store.writes, 0);
    hub.close();
    hub.close();
    throws(StateError, () => hub.open(seq(3)));
    throws(StateError, () => hub.enroll(1, 0));
  });
}
