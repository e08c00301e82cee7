// Names follow Bellare, Rogaway and Wagner, "The EAX Mode of Operation" (2004), figure 4:
//
//   N = OMAC^0(nonce)   H = OMAC^1(header)   ciphertext = CTR^N(message)   C = OMAC^2(ciphertext)
//   tag = the first bytes of N xor C xor H
//
// where OMAC^t(M) is the CMAC of a block that holds t, followed by M.
import { acquire } from "../cipher/handle.js";
import { checkTagLength } from "../core/check.js";
import { NOTHING, SIGN } from "../core/constants.js";
import type { Bytes, Key, TagOptions } from "../core/types.js";
import { generateSubkeys, PADDING } from "../mac/cmac-subkeys.js";
import { absorbChain, cbcMac, startChain } from "../native/chain.js";
import { blockSizeOf, type Cipher } from "../native/cipher.js";
import { ctr } from "../native/ctr.js";
import { eaxCtr, eaxTagMatches, omac, writeEaxTag } from "../native/eax.js";
import { destroy, Secret } from "../native/secret.js";
import { describe, forged, UNLIMITED } from "./aead.js";
import { StreamingAead, type StreamingConstruction, type StreamSteps } from "./stream.js";

const INFO = describe({
  name: "EAX",
  keyLengths: [16, 24, 32],
  minNonceLength: 0,
  maxNonceLength: UNLIMITED,
  tagLengths: Array.from({ length: 16 }, (_, index) => index + 1),
  maxPlaintextLength: UNLIMITED,
  maxAadLength: UNLIMITED,
});

class EaxConstruction implements StreamingConstruction {
  readonly cipher: Cipher;
  readonly subkeys: Secret;
  readonly n: number;
  readonly N: Secret;
  readonly H: Secret;
  readonly tagLength: number;
  readonly info = INFO;

  constructor(key: Key, options: TagOptions | undefined) {
    this.cipher = acquire(key);
    this.n = blockSizeOf(this.cipher);
    try {
      this.tagLength = checkTagLength(options, this.n);
    } catch (error) {
      destroy(this.cipher);
      throw error;
    }
    this.subkeys = generateSubkeys(this.cipher);
    this.N = new Secret(this.n);
    this.H = new Secret(this.n);
  }

  encrypt(
    nonce: Bytes,
    plaintext: Bytes,
    aad: Bytes | undefined,
    out: Uint8Array | undefined,
    room: number,
    tag?: Uint8Array,
  ): Uint8Array {
    const { cipher, subkeys, N, H } = this;
    omac(cipher, subkeys, 0, nonce, N);
    omac(cipher, subkeys, 1, aad, H);
    const sealed = eaxCtr(cipher, N, plaintext, 0, out, room);
    writeEaxTag(cipher, subkeys, N, H, this.tagLength, sealed, tag);
    return sealed;
  }

  decrypt(
    nonce: Bytes,
    sealed: Bytes,
    aad: Bytes | undefined,
    out: Uint8Array | undefined,
    room: number,
    tag: Bytes,
  ): Uint8Array | undefined {
    const { cipher, subkeys, N, H } = this;
    omac(cipher, subkeys, 0, nonce, N);
    omac(cipher, subkeys, 1, aad, H);
    if (eaxTagMatches(cipher, subkeys, N, H, this.tagLength, sealed, room ? undefined : tag))
      return eaxCtr(cipher, N, sealed, room, out, 0, true);
    return undefined;
  }

  steps(): StreamSteps {
    const { cipher, subkeys, n } = this;
    const secrets = [new Secret(), new Secret(), new Secret(), new Secret(), new Secret()] as const;
    const [N, H, C, header, ciphertext] = secrets;
    return {
      start(nonce) {
        cbcMac(cipher, 0, nonce, PADDING, subkeys, n, SIGN, N);
        startChain(cipher, header, 1);
        startChain(cipher, ciphertext, 2);
      },
      header(part) {
        absorbChain(cipher, header, part);
      },
      encrypt(part, out, position) {
        absorbChain(cipher, ciphertext, ctr(cipher, N, n, position, part, 0, out, 0));
      },
      decrypt(part, out, position) {
        absorbChain(cipher, ciphertext, part);
        ctr(cipher, N, n, position, part, 0, out, 0);
      },
      finish() {
        cbcMac(cipher, header, NOTHING, PADDING, subkeys, n, SIGN, H);
        cbcMac(cipher, ciphertext, NOTHING, PADDING, subkeys, n, SIGN, C);
        return [N, C, H];
      },
      wipe() {
        destroy(...secrets);
      },
    };
  }

  close(): void {
    destroy(this.cipher, this.subkeys, this.N, this.H);
  }
}

/**
 * EAX, over AES or your own cipher. The nonce may have any length, and a stream takes header bytes at any time,
 * even after the data. A forged message is refused before any of it is decrypted.
 */
export class Eax extends StreamingAead {
  static readonly info = INFO;

  readonly #cipher: Cipher;
  readonly #subkeys: Secret;
  readonly #N: Secret;
  readonly #H: Secret;
  readonly #t: number;

  constructor(key: Key, options?: TagOptions) {
    const eax = new EaxConstruction(key, options);
    super(eax);
    this.#cipher = eax.cipher;
    this.#subkeys = eax.subkeys;
    this.#N = eax.N;
    this.#H = eax.H;
    this.#t = eax.tagLength;
  }

  // The construction's steps again, without the path that the AEADs share, which on a device costs a third as much
  // again. EAX has no limit to check, and each operation checks the types of its own arguments. Nor is there time for a
  // `catch`, so after an exception N and H stay beside the key until the next message or `close`.

  override seal(nonce: Bytes, plaintext: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    omac(this.#cipher, this.#subkeys, 0, nonce, this.#N);
    omac(this.#cipher, this.#subkeys, 1, aad, this.#H);
    out = eaxCtr(this.#cipher, this.#N, plaintext, 0, out, this.#t);
    writeEaxTag(this.#cipher, this.#subkeys, this.#N, this.#H, this.#t, out);
    return out;
  }

  override open(nonce: Bytes, sealed: Bytes, aad?: Bytes, out?: Uint8Array): Uint8Array {
    omac(this.#cipher, this.#subkeys, 0, nonce, this.#N);
    omac(this.#cipher, this.#subkeys, 1, aad, this.#H);
    if (eaxTagMatches(this.#cipher, this.#subkeys, this.#N, this.#H, this.#t, sealed))
      return eaxCtr(this.#cipher, this.#N, sealed, this.#t, out, 0, true);
    return forged(out);
  }
}
