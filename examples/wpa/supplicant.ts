// The station's side of the four-way and group key handshakes (IEEE 802.11-2016, sections 12.7.6 and 12.7.7).
import { equal, wipe } from "motecrypt/core/bytes";
import { randomBytes } from "motecrypt/core/random";
import {
  openEapolKey,
  readUnverifiedEapolKey,
  unwrapKeyData,
  verifyEapolMic,
  writeEapolKey,
  type EapolKey,
  type Ptk,
} from "motecrypt/protocol/wpa";
import { Keys, PAIRWISE } from "./keys.js";
import { discard, ptkOf, type Network } from "./network.js";

interface Handshake {
  readonly aNonce: Uint8Array;
  readonly ptk: Ptk;
}

export class Supplicant {
  readonly keys = new Keys();
  readonly #network: Network;
  #sNonce = randomBytes(32);
  /** Anyone can send a message 1, so its keys wait here until a MIC proves them. */
  #pending: Handshake | undefined;
  #current: Handshake | undefined;
  #lastReplayCounter: number | null = null;

  constructor(network: Network) {
    this.#network = network;
  }

  /** Returns the answer to an EAPOL-Key frame, or throws an `AuthenticationError`. */
  receive(frame: Uint8Array): Uint8Array {
    const unverified = readUnverifiedEapolKey(frame);
    return unverified.keyMic ? this.#receiveKeys(frame) : this.#receiveMessage1(unverified);
  }

  #receiveMessage1({ keyNonce: aNonce, replayCounter, descriptorVersion }: EapolKey): Uint8Array {
    const network = this.#network;
    // Without a MIC, this replay counter is checked but not remembered.
    if (descriptorVersion !== network.descriptorVersion || replayCounter <= (this.#lastReplayCounter ?? -1))
      discard();
    this.#pending = { aNonce, ptk: ptkOf(network, aNonce, this.#sNonce) };
    return writeEapolKey(this.#pending.ptk.kck, {
      descriptorVersion,
      keyType: "pairwise",
      replayCounter,
      keyNonce: this.#sNonce,
      keyData: network.rsne,
    });
  }

  /** Message 3, or message 1 of the group key handshake. */
  #receiveKeys(frame: Uint8Array): Uint8Array {
    const { descriptorVersion, rsne } = this.#network;
    const pending = this.#pending;
    const handshake =
      pending && verifyEapolMic(pending.ptk.kck, frame) ? pending : (this.#current ?? discard());
    const { kck, kek, tk } = handshake.ptk;
    const message = openEapolKey(kck, frame, {
      descriptorVersion,
      sender: "authenticator",
      lastReplayCounter: this.#lastReplayCounter,
    });
    const { keyType, replayCounter } = message;
    this.#lastReplayCounter = replayCounter;

    const data = unwrapKeyData(kek, message.keyData);
    try {
      if (!data.gtk || !data.gtkKeyId) discard();
      if (keyType === "pairwise") {
        // Another RSNE means that the beacon was forged, to choose weaker ciphers.
        const isAsAgreed = equal(message.keyNonce, handshake.aNonce) && data.rsne && equal(data.rsne, rsne);
        if (!message.install || !isAsAgreed) discard();
        if (handshake === pending) {
          // A new SNonce keeps any later handshake from arriving at this TK again.
          [this.#current, this.#pending, this.#sNonce] = [pending, undefined, randomBytes(32)];
        }
        this.keys.install(PAIRWISE, tk);
      } else if (handshake === pending) discard();
      this.keys.install(data.gtkKeyId, data.gtk, message.keyRsc);
      if (data.igtk && data.igtkKeyId) this.keys.install(data.igtkKeyId, data.igtk, data.ipn);
    } finally {
      for (const key of [data.gtk, data.igtk]) if (key) wipe(key);
    }
    // A repeated message is answered too, as the last answer may have been lost.
    return writeEapolKey(kck, { descriptorVersion, keyType, secure: true, replayCounter });
  }
}
