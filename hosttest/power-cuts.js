// Cuts the power at every store operation of a device's life, in every way, again and again:
// motecrypt run hosttest/power-cuts.js --on HOST
import { PowerCut } from "motecrypt/packet/stores/memory";
import { is, report, test } from "./contract/harness.js";
import { EFFECTS, ID, install, World } from "./packets/world.js";

function rotate(world, rotation) {
  // A cut may swallow any one of these packets, so a hub goes by the device's status.
  if (world.hub.status(ID).rotation < rotation) {
    world.down(world.hub.rotate(ID));
    is(world.up(), "ok");
  }
  is(world.hub.status(ID).rotation, rotation);
}

// A step that is cut short is begun again, as its owner would.
const LIFE = [
  (world) => install(world.flash),
  (world) => world.hub.enroll(ID, 0),
  (world) => is(world.up(), "ok"),
  (world) => is(world.restart().up(), "ok"),
  (world) => is(world.down(), "ok"),
  (world) => is(world.up(), "ok"),
  (world) => rotate(world, 1),
  (world) => is(world.down(), "ok"),
  (world) => install(world.flash),
  (world) => is(world.restart().up(), "ok"),
  (world) => world.hub.revoke(ID),
  (world) => is(world.up(), "revoked"),
  (world) => install(world.flash, 1),
  (world) => world.hub.enroll(ID, 1),
  (world) => is(world.restart().up(), "ok"),
];

// After the first cut, further ones come at once, this many operations into each new start.
const AFTERSHOCKS = [[], [2, 2, 4, 2], [4, 6, 8, 3, 10, 12, 4]];

/** Returns whether the first cut came. */
function live(victim, effect, after, aftershocks) {
  const world = new World({ reserve: 2, retains: true });
  const store = world[victim];
  const cuts = [...aftershocks];
  let wasCut = false;
  store.cutPower({ after, effect });
  for (let step = 0; step < LIFE.length;) {
    try {
      LIFE[step](world);
      step++;
    } catch (error) {
      if (!(error instanceof PowerCut))
        throw new Error(`cut after ${after}, step ${step}: ${error}`, { cause: error });
      wasCut = true;
      store.restorePower();
      // Retained memory survives a reset, and not a real loss of power.
      if (victim === "flash" && after % 2) world.retained.erase();
      world.restart();
      if (step > 1) world.replayAll();
      if (cuts.length) store.cutPower({ after: cuts.shift(), effect });
    }
  }
  store.restorePower();
  world.restart().assertHealthy();
  world.restart();
  return wasCut;
}

for (const victim of ["flash", "retained", "hubStore"])
  for (const effect of EFFECTS)
    for (const aftershocks of AFTERSHOCKS)
      test(`${victim}, left ${effect}, then cut ${aftershocks.length} more times`, () => {
        let after = 0;
        while (live(victim, effect, after, aftershocks)) after++;
        is(after >= 12, true, "the store being used");
      });
report();
