// The order of calls on a stream, which is the same for every MAC.
import { SIGN, VERIFY } from "../core/constants.js";
import { StateError } from "../core/errors.js";
import type { Bytes, MacStream } from "../core/types.js";
import { assertOpen, clone, destroy, Secret } from "../native/secret.js";

/** One algorithm's steps over a native state. A step that throws leaves the state as it was. */
export interface Steps {
  /** Something that the parent destroys when it is closed, if there is a parent. */
  readonly owner?: Secret;
  start(state: Secret, nonce: Bytes | undefined): unknown;
  absorb(state: Secret, part: Bytes): void;
  finish(state: Secret, action: typeof SIGN | typeof VERIFY, target: Bytes | undefined): Uint8Array | boolean;
}

/** A finished stream holds no state, so the native operations refuse it. */
export class Stream {
  #steps: Steps | undefined;
  readonly #state: Secret;

  constructor(steps: Steps, state = new Secret()) {
    this.#steps = steps;
    this.#state = state;
  }

  #open(): Steps {
    const steps = this.#steps;
    if (!steps) throw new StateError("already closed");
    if (steps.owner) assertOpen(steps.owner);
    return steps;
  }

  reset(nonce?: Bytes): this {
    this.#open().start(this.#state, nonce);
    return this;
  }

  update(part: Bytes): this {
    this.#open().absorb(this.#state, part);
    return this;
  }

  finish(out?: Uint8Array): Uint8Array {
    const tag = this.#open().finish(this.#state, SIGN, out);
    destroy(this.#state);
    return tag as Uint8Array;
  }

  verify(tag: Bytes): boolean {
    const isAuthentic = this.#open().finish(this.#state, VERIFY, tag);
    destroy(this.#state);
    return isAuthentic as boolean;
  }

  close(): void {
    this.#steps = undefined;
    destroy(this.#state);
  }
}

/** Not for a MAC with a nonce, where a clone would give two tags under one nonce. */
export class CloneableStream extends Stream implements MacStream {
  readonly #steps: Steps;
  readonly #state: Secret;

  constructor(steps: Steps, state = new Secret()) {
    super(steps, state);
    this.#steps = steps;
    this.#state = state;
  }

  clone(): MacStream {
    if (this.#steps.owner) assertOpen(this.#steps.owner);
    return new CloneableStream(this.#steps, clone(new Secret(), this.#state));
  }
}
