// What every AEAD does alike: its methods, its checks and its errors. Each algorithm supplies a Construction.
import { AuthenticationError } from "../core/errors.js";
import { asBytes } from "../core/secret-bytes.js";
import type { AeadInfo, Bytes, Detached, Message } from "../core/types.js";
import { checkOpen, checkSeal, setLimits, type Fault } from "../native/aead.js";
import { resultOf } from "../native/range.js";
import { destroy, lengthOf, Secret } from "../native/secret.js";

/** No length that JavaScript can count reaches this. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

export function describe(info: AeadInfo): AeadInfo {
  Object.freeze(info.keyLengths);
  Object.freeze(info.tagLengths);
  return Object.freeze(info);
}

/**
 * An algorithm, for arguments that have been checked. The tag lies at the end of the data, where `room` is its
 * length, or in an array of its own, where `room` is 0. SIV alone has it at the start instead of the end.
 */
export interface Construction<Nonce = Bytes, Aad = Bytes> {
  readonly info: AeadInfo;
  readonly tagLength: number;
  /** If given, the nonce is optional and the header may be a list, with at most this many strings between them. */
  readonly maxStrings?: number;
  /** Writes the tag to `tag` if that is given, and otherwise to the end of the result. */
  encrypt(
    nonce: Nonce,
    plaintext: Bytes,
    aad: Aad | undefined,
    out: Uint8Array | undefined,
    room: number,
    tag?: Uint8Array,
  ): Uint8Array;
  /** `tag` ends with the tag. If that is wrong, returns undefined and leaves no plaintext in `out`. */
  decrypt(
    nonce: Nonce,
    sealed: Bytes,
    aad: Aad | undefined,
    out: Uint8Array | undefined,
    room: number,
    tag: Bytes,
  ): Uint8Array | undefined;
  close(): void;
}

// Values of Fault.
export const BAD_NONCE = 1;
const LONG_DATA = 2;
const LONG_AAD = 3;
const SHORT_OUT = 4;

export function refuse(fault: Fault, limits: AeadInfo): never {
  const { minNonceLength: least, maxNonceLength: most } = limits;
  if (fault === SHORT_OUT) throw new RangeError("out must be at least as long as the result");
  if (fault === LONG_DATA)
    throw new RangeError(`plaintext must be at most ${limits.maxPlaintextLength} bytes`);
  if (fault === LONG_AAD) throw new RangeError(`aad must be at most ${limits.maxAadLength} bytes`);
  if (most === UNLIMITED) throw new RangeError("nonce must not be empty");
  throw new RangeError(`nonce must be ${least === most ? least : `${least} to ${most}`} bytes`);
}

/** An `out` of the wrong type is the caller's mistake whatever was received, so that is the error if there is one. */
export function forged(out?: Uint8Array): never {
  if (out !== undefined) resultOf(out, 0);
  throw new AuthenticationError();
}

export abstract class AeadBase<Nonce extends Bytes | undefined = Bytes, Aad extends Message = Bytes> {
  readonly #construction: Construction<Nonce, Aad>;
  readonly #limits: Secret;

  /** `limits` is filled here, and destroyed by `close`. */
  protected constructor(construction: Construction<Nonce, Aad>, limits = new Secret()) {
    const { minNonceLength, maxNonceLength, maxPlaintextLength, maxAadLength } = construction.info;
    this.#construction = construction;
    this.#limits = setLimits(
      limits,
      minNonceLength,
      maxNonceLength,
      maxPlaintextLength,
      maxAadLength,
      construction.maxStrings ?? 0,
    );
  }

  get info(): AeadInfo {
    return this.#construction.info;
  }

  get tagLength(): number {
    return this.#construction.tagLength;
  }

  seal(nonce: Nonce, plaintext: Bytes, aad?: Aad, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const fault = checkSeal(this.#limits, nonce, plaintext, aad, out);
    if (fault) refuse(fault, construction.info);
    return construction.encrypt(nonce, plaintext, aad, out, construction.tagLength);
  }

  open(nonce: Nonce, sealed: Bytes, aad?: Aad, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const { tagLength } = construction;
    const fault = checkOpen(this.#limits, nonce, sealed, aad, out, tagLength);
    if (fault) this.#refuseOpening(fault, nonce, sealed, aad, tagLength, sealed);
    return construction.decrypt(nonce, sealed, aad, out, tagLength, sealed) ?? forged();
  }

  sealDetached(nonce: Nonce, plaintext: Bytes, aad?: Aad, out?: Uint8Array): Detached {
    const construction = this.#construction;
    const fault = checkSeal(this.#limits, nonce, plaintext, aad, out);
    if (fault) refuse(fault, construction.info);
    const tag = new Uint8Array(construction.tagLength);
    return { ciphertext: construction.encrypt(nonce, plaintext, aad, out, 0, tag), tag };
  }

  openDetached(nonce: Nonce, ciphertext: Bytes, tag: Bytes, aad?: Aad, out?: Uint8Array): Uint8Array {
    const construction = this.#construction;
    const fault = checkOpen(this.#limits, nonce, ciphertext, aad, out, 0);
    if (lengthOf(tag, "tag") !== construction.tagLength) forged();
    if (fault) this.#refuseOpening(fault, nonce, ciphertext, aad, 0, tag);
    return construction.decrypt(nonce, ciphertext, aad, out, 0, tag) ?? forged();
  }

  /** The sender chooses the length, so a short `out` is the caller's mistake only if the message is authentic. */
  #refuseOpening(
    fault: Fault,
    nonce: Nonce,
    sealed: Bytes,
    aad: Aad | undefined,
    room: number,
    tag: Bytes,
  ): never {
    if (fault !== SHORT_OUT) forged();
    const plaintext = new Secret();
    try {
      if (!this.#construction.decrypt(nonce, sealed, aad, asBytes(plaintext), room, tag)) forged();
    } finally {
      destroy(plaintext);
    }
    refuse(fault, this.info);
  }

  /** Wipes the key. */
  close(): void {
    this.#construction.close();
    destroy(this.#limits);
  }
}
