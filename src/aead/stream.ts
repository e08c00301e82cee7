// The order of calls on an AEAD's stream, and the lengths that it may take.
import { checkInteger, checkOptions } from "../core/check.js";
import { AuthenticationError, StateError } from "../core/errors.js";
import type { Aead, AeadInfo, Bytes, Sealer, StreamLengths, UnverifiedOpener } from "../core/types.js";
import { tagMatches, writeTag } from "../native/aead.js";
import { copy, resultFor, resultOf } from "../native/range.js";
import { assertOpen, lengthOf, Secret } from "../native/secret.js";
import { AeadBase, BAD_NONCE, type Construction, refuse } from "./aead.js";

/** One message's state in one algorithm. The arguments have been checked. */
export interface StreamSteps {
  /**
   * For an algorithm that gives out only whole blocks until it finishes. Then `out` is as long as the blocks that a
   * part completes, and may overlap it in any way; and `finish` leaves the last bytes at the start of `rest`.
   */
  readonly holdsBack?: { readonly blockSize: number; readonly rest: Secret };
  /** Throws if the algorithm needs lengths that were not given, or cannot take them with this nonce. */
  checkLengths?(nonceLength: number, plaintextLength: number | undefined): void;
  start(nonce: Bytes, plaintextLength: number | undefined, aadLength: number | undefined): void;
  header(part: Bytes, position: number): void;
  /** Called once, before any data. An algorithm without it takes header bytes at any time. */
  endHeader?(aadLength: number): void;
  /** `position` is how many bytes of data came before. `out` is as long as `part`, and may be it. */
  encrypt(part: Bytes, out: Uint8Array, position: number): void;
  decrypt(part: Bytes, out: Uint8Array, position: number): void;
  /** Returns the blocks whose XOR is the full tag. */
  finish(aadLength: number, dataLength: number, isSealing: boolean): [Secret, ...Secret[]];
  /** Wipes the state. `start` may follow. */
  wipe(): void;
}

export interface StreamingConstruction extends Construction {
  steps(): StreamSteps;
}

/** Counts the bytes of the header or the data, against a limit or the exact length that was promised. */
class Tally {
  readonly name: string;
  readonly promised: number | undefined;
  readonly most: number;
  count = 0;

  constructor(name: string, most: number, promised?: number) {
    this.name = name;
    this.promised = promised;
    this.most = promised === undefined ? most : checkInteger(promised, `${name}Length`, 0, most);
  }

  /** The length of a part that fits. */
  measure(part: Bytes): number {
    const length = lengthOf(part, "part");
    if (length > this.most - this.count)
      throw new RangeError(`${this.name} must be at most ${this.most} bytes`);
    return length;
  }

  assertComplete(): void {
    if (this.count < (this.promised ?? 0))
      throw new StateError(`only ${this.count} of ${this.most} bytes of ${this.name} have come`);
  }
}

type Phase = "header" | "data" | "finished" | "closed";

class AeadStream implements Sealer, UnverifiedOpener {
  readonly #info: AeadInfo;
  readonly #tagLength: number;
  readonly #steps: StreamSteps;
  /** Destroyed when the parent is closed. */
  readonly #owner: Secret;
  readonly #isSealing: boolean;
  #phase: Phase = "finished";
  #header!: Tally;
  #data!: Tally;

  constructor(construction: StreamingConstruction, owner: Secret, isSealing: boolean) {
    this.#info = construction.info;
    this.#tagLength = construction.tagLength;
    this.#steps = construction.steps();
    this.#owner = owner;
    this.#isSealing = isSealing;
  }

  #assertRunning(): void {
    if (this.#phase === "finished" || this.#phase === "closed")
      throw new StateError(`already ${this.#phase}`);
    assertOpen(this.#owner);
  }

  // A step is several native calls. If a user's cipher throws between two of them the message cannot go on, so the
  // stream counts as finished from `#enter` until `#leave`.

  #enter(endsHeader: boolean): void {
    const mustEnd = endsHeader && this.#phase === "header" && this.#steps.endHeader !== undefined;
    if (mustEnd) this.#header.assertComplete();
    this.#phase = "finished";
    if (mustEnd) this.#steps.endHeader?.(this.#header.count);
  }

  #leave(phase: Phase): void {
    if (this.#phase !== "closed") this.#phase = phase;
  }

  /** How many of the first `count` bytes of data are held back. */
  #heldOf(count: number): number {
    return count % (this.#steps.holdsBack?.blockSize ?? 1);
  }

  #release(out: Uint8Array, held: number): Uint8Array {
    const { holdsBack } = this.#steps;
    if (holdsBack) copy(out, 0, holdsBack.rest, 0, held);
    return out;
  }

  reset(nonce: Bytes, lengths?: StreamLengths): this {
    if (this.#phase === "closed") throw new StateError("already closed");
    assertOpen(this.#owner);
    const info = this.#info;
    const nonceLength = lengthOf(nonce, "nonce");
    if (nonceLength < info.minNonceLength || nonceLength > info.maxNonceLength) refuse(BAD_NONCE, info);
    const { plaintextLength, aadLength = lengths && 0 } = checkOptions(lengths);
    const header = new Tally("aad", info.maxAadLength, aadLength);
    const data = new Tally("plaintext", info.maxPlaintextLength, plaintextLength);
    this.#steps.checkLengths?.(nonceLength, plaintextLength);

    this.#enter(false);
    this.#header = header;
    this.#data = data;
    this.#steps.start(nonce, plaintextLength, aadLength);
    this.#leave("header");
    return this;
  }

  aad(part: Bytes): this {
    this.#assertRunning();
    const phase = this.#phase;
    if (phase === "data" && this.#steps.endHeader)
      throw new StateError("the header must come before the data");
    const length = this.#header.measure(part);
    this.#enter(false);
    this.#steps.header(part, this.#header.count);
    this.#header.count += length;
    this.#leave(phase);
    return this;
  }

  update(part: Bytes, out?: Uint8Array): Uint8Array {
    this.#assertRunning();
    const data = this.#data;
    const length = data.measure(part);
    const result = this.#steps.holdsBack
      ? resultOf(out, this.#heldOf(data.count) + length - this.#heldOf(data.count + length))
      : resultFor(part, 0, out, 0);
    this.#enter(true);
    if (this.#isSealing) this.#steps.encrypt(part, result, data.count);
    else this.#steps.decrypt(part, result, data.count);
    data.count += length;
    this.#leave("data");
    return result;
  }

  /** A sealer's `finish(out)`, and an opener's `finish(tag, out)`. */
  finish(first?: Bytes, second?: Uint8Array): Uint8Array {
    this.#assertRunning();
    return this.#isSealing
      ? this.#seal(first as Uint8Array | undefined)
      : this.#verify(first as Bytes, second);
  }

  #seal(out: Uint8Array | undefined): Uint8Array {
    const held = this.#heldOf(this.#data.count);
    const result = resultOf(out, held + this.#tagLength);
    this.#header.assertComplete();
    this.#data.assertComplete();
    try {
      this.#enter(true);
      writeTag(result, this.#tagLength, ...this.#steps.finish(this.#header.count, this.#data.count, true));
      return this.#release(result, held);
    } finally {
      this.#steps.wipe();
    }
  }

  #verify(tag: Bytes, out: Uint8Array | undefined): Uint8Array {
    const isWhole = lengthOf(tag, "tag") === this.#tagLength;
    const held = this.#heldOf(this.#data.count);
    const result = resultOf(out, held);
    this.#header.assertComplete();
    this.#data.assertComplete();
    try {
      this.#enter(true);
      const terms = this.#steps.finish(this.#header.count, this.#data.count, false);
      if (!isWhole || !tagMatches(tag, this.#tagLength, ...terms)) throw new AuthenticationError();
      return this.#release(result, held);
    } finally {
      this.#steps.wipe();
    }
  }

  close(): void {
    this.#phase = "closed";
    this.#steps.wipe();
  }
}

/** A stream that fails to start may hold a copy of the key already, and nobody else could close it. */
function started(stream: AeadStream, nonce: Bytes, lengths: StreamLengths | undefined): AeadStream {
  try {
    return stream.reset(nonce, lengths);
  } catch (error) {
    stream.close();
    throw error;
  }
}

/** An AEAD that can also work in parts. */
export abstract class StreamingAead extends AeadBase implements Aead {
  readonly #construction: StreamingConstruction;
  readonly #limits: Secret;

  protected constructor(construction: StreamingConstruction, limits = new Secret()) {
    super(construction, limits);
    this.#construction = construction;
    this.#limits = limits;
  }

  /** Seals a message in parts. The stream is independent of this object's other calls, but ends with its `close()`. */
  sealer(nonce: Bytes, lengths?: StreamLengths): Sealer {
    return started(new AeadStream(this.#construction, this.#limits, true), nonce, lengths);
  }

  /** Opens a message in parts, and so gives out plaintext before the tag has been checked. Prefer `open`. */
  unverifiedOpener(nonce: Bytes, lengths?: StreamLengths): UnverifiedOpener {
    return started(new AeadStream(this.#construction, this.#limits, false), nonce, lengths);
  }
}
