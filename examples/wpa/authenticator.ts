// The access point's side, for one station.
import { equal, wipe } from "motecrypt/core/bytes";
import { randomBytes } from "motecrypt/core/random";
import {
  openEapolKey,
  readKeyData,
  readUnverifiedEapolKey,
  wrapKeyData,
  writeEapolKey,
  type Ptk,
} from "motecrypt/protocol/wpa";
import { Keys, PAIRWISE } from "./keys.js";
import { discard, ptkOf, type Network } from "./network.js";

type Awaited = "message 2" | "message 4" | "group message 2" | "nothing";

export class Authenticator {
  readonly keys = new Keys();
  /** The newest group keys. Send under them once nothing is awaited. */
  gtkKeyId = 2;
  igtkKeyId = 5;
  readonly #network: Network;
  readonly #aNonce = randomBytes(32);
  #ptk: Ptk | undefined;
  #awaited: Awaited = "message 2";
  #replayCounter = 0;
  /** An answer must be to a message sent since the last step, whose replay counter is above this. */
  #stepStart = 0;

  constructor(network: Network) {
    this.#network = network;
    this.#makeGroupKeys();
  }

  /** The IDs alternate, so that a station can hold the old keys beside the new. */
  #makeGroupKeys(): void {
    this.gtkKeyId = 3 - this.gtkKeyId;
    this.igtkKeyId = 9 - this.igtkKeyId;
    for (const keyId of [this.gtkKeyId, this.igtkKeyId]) {
      const key = randomBytes(16);
      this.keys.install(keyId, key);
      wipe(key);
    }
  }

  #await(awaited: Awaited): void {
    this.#awaited = awaited;
    this.#stepStart = this.#replayCounter;
  }

  startGroupRekey(): void {
    if (this.#awaited !== "nothing") throw new Error("a handshake is under way");
    this.#makeGroupKeys();
    this.#await("group message 2");
  }

  /** The message that is due. Call this again if no answer comes: each copy has a new replay counter. */
  send(): Uint8Array {
    if (this.#awaited === "nothing") throw new Error("no message is due");
    const { descriptorVersion, rsne } = this.#network;
    const common = { descriptorVersion, keyAck: true, replayCounter: ++this.#replayCounter };
    const pairwise = { keyType: "pairwise", keyLength: 16, keyNonce: this.#aNonce } as const;
    if (!this.#ptk) return writeEapolKey(null, { ...common, ...pairwise });

    const isMessage3 = this.#awaited === "message 4";
    const { gtkKeyId, igtkKeyId } = this;
    const [gtk, keyRsc] = this.keys.describe(gtkKeyId);
    const [igtk, ipn] = this.keys.describe(igtkKeyId);
    const keyData = wrapKeyData(this.#ptk.kek, {
      rsne: isMessage3 ? rsne : undefined,
      gtk,
      gtkKeyId,
      igtk,
      igtkKeyId,
      ipn,
    });
    wipe(gtk);
    wipe(igtk);
    const particular = isMessage3 ? { ...pairwise, install: true } : ({ keyType: "group" } as const);
    return writeEapolKey(this.#ptk.kck, {
      ...common,
      ...particular,
      secure: true,
      encryptedKeyData: true,
      keyRsc,
      keyData,
    });
  }

  /** Takes an answer, or throws an `AuthenticationError`. */
  receive(frame: Uint8Array): void {
    const [network, awaited] = [this.#network, this.#awaited];
    const ptk = this.#ptk ?? ptkOf(network, this.#aNonce, readUnverifiedEapolKey(frame).keyNonce);
    const answer = openEapolKey(ptk.kck, frame, {
      descriptorVersion: network.descriptorVersion,
      sender: "supplicant",
      lastReplayCounter: this.#stepStart,
    });
    const keyType = awaited === "group message 2" ? "group" : "pairwise";
    if (awaited === "nothing" || answer.request || answer.keyType !== keyType) discard();
    if (answer.replayCounter > this.#replayCounter) discard();

    if (awaited === "message 2") {
      const { rsne } = readKeyData(answer.keyData);
      if (!rsne || !equal(rsne, network.rsne)) discard();
      this.#ptk = ptk;
    } else if (awaited === "message 4") this.keys.install(PAIRWISE, ptk.tk);
    this.#await(awaited === "message 2" ? "message 4" : "nothing");
  }
}
