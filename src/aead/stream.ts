// The order of calls on an AEAD's stream.
import { AuthenticationError, StateError } from "../core/errors.js";
import type { Bytes, Sealer, UnverifiedOpener } from "../core/types.js";
import { tagMatches, writeTag } from "../native/aead.js";
import { resultFor, resultOf } from "../native/range.js";
import { assertOpen, lengthOf, type Secret } from "../native/secret.js";

/** One message's state in one algorithm. The arguments have been checked. */
export interface StreamSteps {
  start(nonce: Bytes): void;
  header(part: Bytes): void;
  /** `position` is how many bytes of data came before. `out` is as long as `part`, and may be it. */
  encrypt(part: Bytes, out: Uint8Array, position: number): void;
  decrypt(part: Bytes, out: Uint8Array, position: number): void;
  /** Returns the blocks whose XOR is the full tag. */
  finish(): [Secret, ...Secret[]];
  /** Wipes the state. `start` may follow. */
  wipe(): void;
}

type Phase = "running" | "finished" | "closed";

/**
 * A step is several native calls. If a user's cipher throws between two of them the message cannot go on, so the
 * stream counts as finished while a step runs.
 */
export class AeadStream implements Sealer, UnverifiedOpener {
  readonly #steps: StreamSteps;
  readonly #tagLength: number;
  /** Destroyed when the parent is closed. */
  readonly #owner: Secret;
  readonly #isSealing: boolean;
  #phase: Phase = "finished";
  #position = 0;

  constructor(steps: StreamSteps, tagLength: number, owner: Secret, isSealing: boolean) {
    this.#steps = steps;
    this.#tagLength = tagLength;
    this.#owner = owner;
    this.#isSealing = isSealing;
  }

  #assertRunning(): void {
    if (this.#phase !== "running") throw new StateError(`already ${this.#phase}`);
    assertOpen(this.#owner);
  }

  #resume(): void {
    if (this.#phase !== "closed") this.#phase = "running";
  }

  reset(nonce: Bytes): this {
    if (this.#phase === "closed") throw new StateError("already closed");
    assertOpen(this.#owner);
    lengthOf(nonce, "nonce");
    this.#phase = "finished";
    this.#position = 0;
    this.#steps.start(nonce);
    this.#resume();
    return this;
  }

  aad(part: Bytes): this {
    this.#assertRunning();
    this.#steps.header(part);
    return this;
  }

  update(part: Bytes, out?: Uint8Array): Uint8Array {
    this.#assertRunning();
    const result = resultFor(part, 0, out, 0);
    this.#phase = "finished";
    if (this.#isSealing) this.#steps.encrypt(part, result, this.#position);
    else this.#steps.decrypt(part, result, this.#position);
    this.#position += result.length;
    this.#resume();
    return result;
  }

  /** A sealer's `finish(out)`, and an opener's `finish(tag, out)`. */
  finish(first?: Bytes, second?: Uint8Array): Uint8Array {
    this.#assertRunning();
    const tagLength = this.#tagLength;
    const received = this.#isSealing ? undefined : lengthOf(first as Bytes, "tag");
    const result = this.#isSealing
      ? resultOf(first as Uint8Array | undefined, tagLength)
      : resultOf(second, 0);
    this.#phase = "finished";
    try {
      const terms = this.#steps.finish();
      if (this.#isSealing) writeTag(result, tagLength, ...terms);
      else if (received !== tagLength || !tagMatches(first as Bytes, tagLength, ...terms))
        throw new AuthenticationError();
      return result;
    } finally {
      this.#steps.wipe();
    }
  }

  close(): void {
    this.#phase = "closed";
    this.#steps.wipe();
  }
}
