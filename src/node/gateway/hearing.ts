// An uplink's job. Thousands wait at a time, so it is one small object and not closures.
import { ROTATING, STATUS, type DeviceRecord } from "../../packet/device-record.js";
import type { HubRules } from "../../packet/hub-rules.js";
import type { Verdict } from "../../packet/verdict.js";
import type { Job } from "./batcher.js";
import type { Entry } from "./entry.js";

export interface Reception {
  verdict: Verdict;
  /** What `rotate` gives, if the packet was accepted and its device is still `rotating`. Send it to the device. */
  downlink?: Uint8Array;
  /** Why a `rotating` device gets no downlink, such as a master key that this gateway lacks. */
  rotationError?: Error;
}

/** What the caller gets for a verdict. A malformed packet has no record. */
export type Answer<Result> = (verdict: Verdict, rules: HubRules, record?: DeviceRecord) => Result;

export const verdictAlone: Answer<Verdict> = (verdict) => verdict;

export const withRotation: Answer<Reception> = (verdict, rules, record) => {
  if (!verdict.ok || record?.view.getUint8(STATUS) !== ROTATING) return { verdict };
  try {
    return { verdict, downlink: rules.rotate(record) };
  } catch (error) {
    return { verdict, rotationError: error as Error };
  }
};

export class Hearing<Result> implements Job<Result> {
  readonly #rules: HubRules;
  readonly #packet: Uint8Array;
  readonly #aad: Uint8Array | undefined;
  readonly #answer: Answer<Result>;
  #verdict!: Verdict;

  constructor(rules: HubRules, packet: Uint8Array, aad: Uint8Array | undefined, answer: Answer<Result>) {
    this.#rules = rules;
    this.#packet = packet;
    this.#aad = aad;
    this.#answer = answer;
  }

  get bytes(): number {
    return this.#packet.length + (this.#aad?.length ?? 0);
  }

  run({ record }: Entry): Result {
    this.#verdict = this.#rules.open(record, this.#packet, this.#aad);
    return this.#answer(this.#verdict, this.#rules, record);
  }

  settle(_: Result, deviceId: number): void {
    this.#rules.count(deviceId, this.#verdict);
  }
}
