import { Mote } from "motecrypt/packet/mote";
import { PowerCut } from "motecrypt/packet/stores/memory";
import { is, seq, test, throws } from "../contract/harness.js";
import { ID, MASTER_KEY, OTHER_MASTER_KEY, PAYLOAD, World } from "./world.js";

function statusOf({ hub }) {
  const { state, rotation, masterKey } = hub.status(ID);
  return `${state} ${rotation} ${masterKey}`;
}

function migrate(world, masterKey, ...previousMasterKeys) {
  world.restart().hubOptions = { masterKey, previousMasterKeys };
}

export default function () {
  test("the old key works until the new one is heard, and no longer", () => {
    const world = World.ready({ reserve: 2 });
    const [early, late] = [world.send(), world.send()];
    const verdict = world.mote.open(world.hub.rotate(ID), seq(4));
    is(`${verdict.kind} ${verdict.rotation} ${verdict.payload.length}`, "rotation 1 0");
    is(world.up(early), "ok");
    is(statusOf(world), "rotating 0 current");
    const [before, held] = [0, 1].map(() => world.hub.seal(ID, PAYLOAD));
    is(world.down(before), "ok");
    is(world.hub.open(world.send()).rotation, 1);
    is(statusOf(world), "active 1 current");
    is(world.up(late), "stale");
    is(world.down(), "ok");
    is(world.down(held), "stale");
  });

  test("a rotation survives loss, duplicates, reordering and restarts", () => {
    const world = World.ready({ retains: true });
    for (let rotation = 1; rotation <= 3; rotation++) {
      const [, first, second, third] = [0, 1, 2, 3].map(() => world.restart().hub.rotate(ID));
      world.assertHealthy();
      is(world.down(second), "ok");
      world.restart().send();
      is([second, first].map((downlink) => world.down(downlink)).join(), "replayed,ok");
      world.restart().assertHealthy();
      is(world.down(third), "stale");
      is(statusOf(world), `active ${rotation} current`);
    }
  });

  test("retained memory from before a rotation is ignored", () => {
    const world = World.ready({ retains: true });
    world.send();
    const before = world.retained.clone();
    world.down(world.hub.rotate(ID));
    world.send();
    world.send(new Mote(world.flash, { retained: before }));
  });

  test("a key that reached only one copy is not used until it is in both", () => {
    const world = World.ready();
    world.send();
    world.flash.cutPower({ after: 4, effect: "old" });
    throws(PowerCut, () => world.down(world.hub.rotate(ID)), "writing mote.key.a");
    world.flash.restorePower();
    is(world.hub.open(world.send()).rotation, 0);
    is(world.restart().hub.open(world.send()).rotation, 1);
    world.flash.erase("mote.key.b");
    world.restart().assertHealthy();
  });

  test("rotating moves a device to a new master key, and the old one cannot move it back", () => {
    const world = World.ready();
    const [oldFlash, oldHubStore] = [world.flash.clone(), world.hubStore.clone()];
    migrate(world, OTHER_MASTER_KEY, MASTER_KEY);
    world.assertHealthy();
    is(statusOf(world), "active 0 previous");
    world.down(world.hub.rotate(ID));
    world.assertHealthy();
    is(statusOf(world), "active 1 current");

    const thief = Object.assign(new World(), { flash: oldFlash, hubStore: oldHubStore });
    for (let i = 0; i < 2; i++) {
      thief.down(thief.hub.rotate(ID));
      thief.up();
    }
    is(world.up(thief.send()), "forged");
    migrate(world, OTHER_MASTER_KEY);
    world.assertHealthy();
  });

  test("a rotation under way keeps its key when the master key changes", () => {
    const world = World.ready();
    migrate(world, OTHER_MASTER_KEY, MASTER_KEY);
    world.down(world.hub.rotate(ID));
    migrate(world, seq(24), OTHER_MASTER_KEY, MASTER_KEY);
    world.down(world.hub.rotate(ID));
    world.assertHealthy();
    is(statusOf(world), "active 1 previous");
  });

  test("a hub restored from before a rotation finds the device again", () => {
    const world = World.ready();
    const backup = world.hubStore.clone();
    for (let i = 0; i < 2; i++) {
      world.down(world.hub.rotate(ID));
      world.up();
    }
    world.restart().hubStore = backup;
    is(world.up(), "ok");
    is(statusOf(world), "active 2 current");
    world.assertHealthy();
  });
}
