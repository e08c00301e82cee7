// The keys in use, each with its counters. This is what a radio's driver would hold.
import { Aes } from "motecrypt/cipher/aes";
import { equal, wipe } from "motecrypt/core/bytes";
import { Counter } from "motecrypt/packet/counter";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import {
  openBip,
  openCcmp,
  readUnverifiedCcmpHeader,
  readUnverifiedMme,
  sealBip,
  sealCcmp,
} from "motecrypt/protocol/wpa";
import { discard } from "./network.js";

/** Where the TK is kept. GTKs are under their key IDs, 1 to 3, and IGTKs under 4 and 5. */
export const PAIRWISE = 0;

interface Installed {
  readonly key: Uint8Array;
  readonly aes: Aes;
  readonly packetNumbers: Counter;
  readonly lastReceived: (number | null)[];
  lastSent: number;
}

export class Keys {
  readonly #slots = new Map<number, Installed>();
  installations = 0;

  /** `lastReceived` is the Key RSC of a GTK, or the IPN of an IGTK. */
  install(keyId: number, key: Uint8Array, lastReceived: number | null = null): void {
    // Installing a key again would rewind its counters: nonces would repeat, and replays pass. That is KRACK.
    let installed = [...this.#slots.values()].find((each) => equal(each.key, key));
    if (!installed) {
      // These keys end with the program, so their counters may too. A key that is stored needs a real Store.
      const store = new MemoryStore();
      Counter.create(store, "pn");
      installed = {
        key: key.slice(),
        aes: new Aes(key),
        packetNumbers: new Counter(store, "pn", { max: 2 ** 48 - 1 }),
        lastReceived: new Array<number | null>(17).fill(lastReceived),
        lastSent: 0,
      };
      this.installations++;
    }
    const old = this.#slots.get(keyId);
    this.#slots.set(keyId, installed);
    if (old && ![...this.#slots.values()].includes(old)) {
      old.aes.close();
      wipe(old.key);
    }
  }

  /** A copy of the key, and the last packet number sent under it. */
  describe(keyId: number): [key: Uint8Array, lastSent: number] {
    const { key, lastSent } = this.#get(keyId);
    return [key.slice(), lastSent];
  }

  #get(keyId: number): Installed {
    return this.#slots.get(keyId) ?? discard();
  }

  seal(keyId: number, header: Uint8Array, payload: Uint8Array): Uint8Array {
    const installed = this.#get(keyId);
    const isIgtk = keyId >= 4;
    const frame = (isIgtk ? sealBip : sealCcmp)(installed.aes, header, payload, installed.packetNumbers, {
      keyId,
    });
    installed.lastSent = isIgtk ? readUnverifiedMme(frame).ipn : readUnverifiedCcmpHeader(frame).packetNumber;
    return frame;
  }

  openCcmp(frame: Uint8Array): Uint8Array {
    const { isGroupAddressed, keyId, replayCounterIndex } = readUnverifiedCcmpHeader(frame);
    // Every station has the GTK, so it must never open a frame that claims to be for one of them alone.
    if (isGroupAddressed === (keyId === PAIRWISE)) discard();
    const { aes, lastReceived } = this.#get(keyId);
    const { packetNumber, payload } = openCcmp(aes, frame, lastReceived[replayCounterIndex] ?? null);
    lastReceived[replayCounterIndex] = packetNumber;
    return payload;
  }

  openBip(frame: Uint8Array): Uint8Array {
    const { aes, lastReceived } = this.#get(readUnverifiedMme(frame).keyId);
    const { ipn, payload } = openBip(aes, frame, lastReceived[0] ?? null);
    lastReceived[0] = ipn;
    return payload;
  }
}
