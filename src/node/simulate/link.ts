// One direction of a bad radio, with an attacker on it.
import type { Dice } from "./dice.js";

/** A packet as it was sent, which all its copies point back to. */
export interface Sent {
  readonly sensor: number;
  readonly bytes: Buffer;
  /** In hex. */
  readonly payload: string;
  wasAccepted: boolean;
}

export interface Arrival {
  readonly sent: Sent;
  readonly bytes: Buffer;
}

/** A probability for each packet, or a count of the packets that it befell. */
export type LinkFaults = Record<"loss" | "duplication" | "reordering" | "corruption" | "replay", number>;

export const noFaults = (): LinkFaults => ({
  loss: 0,
  duplication: 0,
  reordering: 0,
  corruption: 0,
  replay: 0,
});

/** In rounds. The longest is past the replay window. */
const DELAYS = [1, 1, 2, 3, 10, 60, 200];
const RECORDED = 4096;

export class Link {
  readonly #dice: Dice;
  readonly #counts: LinkFaults;
  readonly #byRound = new Map<number, Arrival[]>();
  /** What the attacker keeps for replaying. */
  readonly #recording: Sent[] = [];
  #round = 0;
  rates: LinkFaults;

  constructor(dice: Dice, rates: LinkFaults, counts: LinkFaults) {
    this.#dice = dice;
    this.#counts = counts;
    this.rates = rates;
  }

  #befalls(fault: keyof LinkFaults): boolean {
    const befalls = this.#dice.chance(this.rates[fault]);
    if (befalls) this.#counts[fault]++;
    return befalls;
  }

  #corrupt(bytes: Buffer): Buffer {
    const at = this.#dice.below(bytes.length);
    if (this.#dice.chance(0.25)) return bytes.subarray(0, at);
    const changed = Buffer.from(bytes);
    changed.writeUInt8(changed.readUInt8(at) ^ (1 << this.#dice.below(8)), at);
    return changed;
  }

  #carry(sent: Sent): void {
    const round = this.#round + (this.#befalls("reordering") ? this.#dice.pick(DELAYS) : 0);
    const arrivals = this.#byRound.get(round) ?? [];
    arrivals.push({ sent, bytes: this.#befalls("corruption") ? this.#corrupt(sent.bytes) : sent.bytes });
    this.#byRound.set(round, arrivals);
  }

  send(sent: Sent): void {
    const recording = this.#recording;
    recording[recording.length < RECORDED ? recording.length : this.#dice.below(RECORDED)] = sent;
    if (!this.#befalls("loss")) this.#carry(sent);
    if (this.#befalls("duplication")) this.#carry(sent);
    if (this.#befalls("replay")) this.#carry(this.#dice.pick(recording));
  }

  /** Ends the round, and gives what arrives in it. */
  receive(): Arrival[] {
    const arrivals = this.#byRound.get(this.#round) ?? [];
    this.#byRound.delete(this.#round++);
    return arrivals;
  }
}
