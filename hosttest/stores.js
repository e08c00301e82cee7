// Holds each Store that this host has to one contract: motecrypt run hosttest/stores.js --on HOST
// On the desktop it leaves a file in the current folder, which must not have one from an earlier run.
import { StateError } from "motecrypt/core/errors";
import { deriveCredentials, provision } from "motecrypt/packet/credentials";
import { Hub } from "motecrypt/packet/hub";
import { Mote } from "motecrypt/packet/mote";
import { FileStore } from "motecrypt/packet/stores/file";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { NvsStore } from "motecrypt/packet/stores/nvs";
import { RtcStore } from "motecrypt/packet/stores/rtc";
import { is, report, same, seq, test, throws } from "./contract/harness.js";
import storeContract, { isOnThisHost } from "./contract/store.js";

// XS keeps the last character as two surrogates, which the system must never see.
const PATH = "contract é 🔒.store";

function onDesktop() {
  storeContract("FileStore", {
    open: () => new FileStore(PATH),
    close: (store) => store.close(),
    longest: 4000,
  });

  test("a file has one owner, until it is closed", () => {
    const store = new FileStore(PATH);
    // A refused opening must not release the lock.
    for (let i = 0; i < 2; i++) throws(Error, () => new FileStore(PATH), `${PATH}: it is in use`);
    store.close();
    const next = new FileStore(PATH);
    store.close();
    throws(StateError, () => store.read("absent"), "closed");
    throws(StateError, () => store.write("a", seq(1)), "closed");
    next.write("a", seq(1));
    next.close();
  });

  test("a wrong path is refused", () => {
    throws(TypeError, () => new FileStore(), "path");
    for (const path of ["", "a\0b", "a".repeat(4097)]) throws(RangeError, () => new FileStore(path), "path");
    throws(Error, () => new FileStore("no/such/folder"), "cannot open no/such/folder: ");
  });

  test("the stores of a board say what to use", () => {
    throws(Error, () => new NvsStore(), "use FileStore");
    throws(Error, () => new RtcStore(), "use MemoryStore");
  });
}

function onBoard() {
  storeContract("NvsStore", { open: () => new NvsStore("contract"), longest: 4000 });
  storeContract("RtcStore", { open: () => new RtcStore(), longest: 40 });

  test("namespaces are apart, and the default is motecrypt", () => {
    new NvsStore().write("mine", seq(2));
    same(new NvsStore("motecrypt").read("mine"), seq(2));
    is(new NvsStore("contract").read("mine"), undefined);
    throws(RangeError, () => new NvsStore("sixteen.letters."), "namespace");
    throws(TypeError, () => new NvsStore({}), "namespace");
  });

  test("a mote that wakes for each packet skips no counter", () => {
    provision(new NvsStore(), deriveCredentials(seq(16), 7, 0));
    const hub = new Hub(new MemoryStore(), { masterKey: seq(16) });
    hub.enroll(7, 0);
    for (let wake = 0; wake < 10; wake++) {
      const mote = new Mote(new NvsStore(), { retained: new RtcStore(), reserve: 4 });
      is(hub.open(mote.seal(seq(2))).counter, wake);
      mote.close();
    }
  });

  test("a full partition is an error, and loses nothing", () => {
    const store = new NvsStore("full");
    const value = seq(4000);
    const fill = () => ["a", "b", "c", "d", "e"].forEach((name) => store.write(name, value));
    throws(Error, fill, "cannot write e in NVS: ESP_ERR_NVS_NOT_ENOUGH_SPACE");
    throws(Error, () => store.write("a", seq(4000, 1)), "NOT_ENOUGH_SPACE");
    same(store.read("a"), value);
  });

  test("FileStore says what to use", () => throws(Error, () => new FileStore(PATH), "use NvsStore"));
}

const memory = new MemoryStore();
storeContract("MemoryStore", { open: () => memory });
const isBoard = isOnThisHost(NvsStore);
trace(isBoard ? "the stores of a board\n" : "the stores of the desktop\n");
(isBoard ? onBoard : onDesktop)();
report();
