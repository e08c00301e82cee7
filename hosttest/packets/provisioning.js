import { StateError } from "motecrypt/core/errors";
import { deriveCredentials, parseCredentials, provision } from "motecrypt/packet/credentials";
import { Mote } from "motecrypt/packet/mote";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { flipped, forms, is, same, seq, test, throws } from "../contract/harness.js";
import { damage, ID, install, MASTER_KEY, OTHER_MASTER_KEY, World } from "./world.js";

export default function () {
  test("credentials travel as bytes, and any damage is noticed", () => {
    const credentials = deriveCredentials(MASTER_KEY, ID, 3);
    const bytes = credentials.toBytes();
    for (const form of forms(bytes)) same(parseCredentials(form).toBytes(), bytes);
    is(JSON.stringify(parseCredentials(bytes)), `{"deviceId":${ID},"generation":3}`);
    for (let i = 0; i < bytes.length; i++)
      throws(RangeError, () => parseCredentials(flipped(bytes, i)), "damaged");
    throws(RangeError, () => parseCredentials(seq(31)), "32 bytes");
    credentials.close();
    const store = new MemoryStore();
    throws(StateError, () => provision(store, credentials));
    is(store.writes, 0);
  });

  test("credentials name a wrong argument", () => {
    throws(RangeError, () => deriveCredentials(seq(15), 1, 0), "masterKey");
    throws(TypeError, () => deriveCredentials("00", 1, 0), "masterKey");
    for (const id of [-1, 2 ** 32, 0.5])
      throws(RangeError, () => deriveCredentials(MASTER_KEY, id, 0), "deviceId");
    throws(RangeError, () => deriveCredentials(MASTER_KEY, 1, 256), "generation");
    throws(TypeError, () => provision(new MemoryStore(), { deviceId: 1, generation: 0 }), "credentials");
  });

  test("a store that is empty, or has lost a record, makes no mote", () => {
    throws(StateError, () => new Mote(new MemoryStore()), "not provisioned");
    for (const prefix of ["mote.key", "mote.up", ""]) {
      const store = install(new MemoryStore());
      damage(store, prefix);
      throws(StateError, () => new Mote(store), "damaged");
    }
  });

  test("provisioning again rewinds neither the counter, nor the key, nor the downlinks", () => {
    const world = World.ready();
    world.down(world.hub.rotate(ID));
    world.assertHealthy();
    install(world.flash);
    world.restart().assertHealthy();
  });

  test("a store that has lost a record takes only a new generation", () => {
    for (const prefix of ["mote.key", "mote.up", ""]) {
      const erase = (store) => store.names().forEach((name) => name.startsWith(prefix) && store.erase(name));
      // Nothing can tell a store that has been erased whole from a new one.
      for (const lose of [(store) => damage(store, prefix), ...(prefix ? [erase] : [])]) {
        const world = World.ready();
        world.assertHealthy();
        lose(world.flash);
        throws(StateError, () => install(world.flash), "new");
        install(world.flash, 1);
        world.restart().hub.enroll(ID, 1);
        world.assertHealthy();
      }
    }
  });

  test("provisioning refuses to go back or sideways", () => {
    const store = install(new MemoryStore(), 2);
    const writes = store.writes;
    throws(StateError, () => install(store, 1), "generation 2");
    throws(StateError, () => install(store, 2, OTHER_MASTER_KEY), "another master key");
    throws(StateError, () => install(store, 3, MASTER_KEY, 8), `device ${ID}`);
    is(store.writes, writes);
  });

  test("a mote that is still running when its store gets a new generation repeats nothing", () => {
    const world = World.ready({ reserve: 1 });
    world.send();
    install(world.flash, 1);
    const newer = new Mote(world.flash, { reserve: 1 });
    for (let i = 0; i < 3; i++) for (const mote of [world.mote, newer]) world.send(mote);
  });
}
