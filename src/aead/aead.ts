// What every AEAD does alike: its methods, its checks and its errors. Each algorithm supplies a Construction.
import { AuthenticationError } from "../core/errors.js";
import type { Aead, Bytes, Detached, Sealer, UnverifiedOpener } from "../core/types.js";
import { checkOpen, checkSeal, setLimits, type Fault } from "../native/aead.js";
import { destroy, lengthOf, Secret } from "../native/secret.js";
import { AeadStream, type StreamSteps } from "./stream.js";

/** No length that JavaScript can count reaches this. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

/** In bytes. */
export interface Limits {
  readonly minNonceLength: number;
  readonly maxNonceLength: number;
  readonly maxPlaintextLength: number;
  readonly maxAadLength: number;
}

/**
 * An algorithm, for arguments that have been checked. The tag lies at the end of the data, where `room` is its
 * length, or in an array of its own, where `room` is 0.
 */
export interface Construction {
  readonly tagLength: number;
  readonly limits: Limits;
  /** Writes the tag to `tag` if that is given, and otherwise to the end of the result. */
  encrypt(
    nonce: Bytes,
    plaintext: Bytes,
    aad: Bytes | undefined,
    out: Uint8Array | undefined,
    room: number,
    tag?: Uint8Array,
  ): Uint8Array;
  /** `tag` ends with the tag. Returns undefined if it is wrong; only then may a short `out` go unremarked. */
  decrypt(
    nonce: Bytes,
    sealed: Bytes,
    aad: Bytes | undefined,
    out: Uint8Array | undefined,
    room: number,
    tag: Bytes,
  ): Uint8Array | undefined;
  steps(): StreamSteps;
  close(): void;
}

function refuse(fault: Fault, limits: Limits): never {
  const { minNonceLength: least, maxNonceLength: most } = limits;
  if (fault === 2) throw new RangeError(`plaintext must be at most ${limits.maxPlaintextLength} bytes`);
  if (fault === 3) throw new RangeError(`aad must be at most ${limits.maxAadLength} bytes`);
  throw new RangeError(`nonce must be ${least === most ? least : `${least} to ${most}`} bytes`);
}

function forged(): never {
  throw new AuthenticationError();
}

export abstract class AeadBase implements Aead {
  readonly #construction: Construction;
  readonly #limits: Secret;

  protected constructor(construction: Construction) {
    const { minNonceLength, maxNonceLength, maxPlaintextLength, maxAadLength } = construction.limits;
    this.#construction = construction;
    this.#limits = setLimits(new Secret(), minNonceLength, maxNonceLength, maxPlaintextLength, maxAadLength);
  }

  get tagLength(): number {
    return this.#construction.tagLength;
  }

  seal(nonce: Bytes, plaintext: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const fault = checkSeal(this.#limits, nonce, plaintext, aad, out);
    if (fault) refuse(fault, construction.limits);
    return construction.encrypt(nonce, plaintext, aad, out, construction.tagLength);
  }

  open(nonce: Bytes, sealed: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const { tagLength } = construction;
    if (checkOpen(this.#limits, nonce, sealed, aad, out, tagLength)) forged();
    return construction.decrypt(nonce, sealed, aad, out, tagLength, sealed) ?? forged();
  }

  sealDetached(nonce: Bytes, plaintext: Bytes, aad?: Bytes, out?: Uint8Array): Detached {
    const construction = this.#construction;
    const fault = checkSeal(this.#limits, nonce, plaintext, aad, out);
    if (fault) refuse(fault, construction.limits);
    const tag = new Uint8Array(construction.tagLength);
    return { ciphertext: construction.encrypt(nonce, plaintext, aad, out, 0, tag), tag };
  }

  openDetached(nonce: Bytes, ciphertext: Bytes, tag: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const fault = checkOpen(this.#limits, nonce, ciphertext, aad, out, 0);
    if (lengthOf(tag, "tag") !== construction.tagLength || fault) forged();
    return construction.decrypt(nonce, ciphertext, aad, out, 0, tag) ?? forged();
  }

  /** Seals a message in parts. The stream is independent of this object's other calls, but ends with its `close()`. */
  sealer(nonce: Bytes): Sealer {
    return new AeadStream(this.#construction.steps(), this.tagLength, this.#limits, true).reset(nonce);
  }

  /** Opens a message in parts, and so gives out plaintext before the tag has been checked. Prefer `open`. */
  unverifiedOpener(nonce: Bytes): UnverifiedOpener {
    return new AeadStream(this.#construction.steps(), this.tagLength, this.#limits, false).reset(nonce);
  }

  /** Wipes the key. */
  close(): void {
    this.#construction.close();
    destroy(this.#limits);
  }
}
