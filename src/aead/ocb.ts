// Names follow RFC 7253, section 4:
//
//   L_* = ENCIPHER(K, zeros(128))   L_$ = double(L_*)   L_0 = double(L_$)   L_i = double(L_{i-1})
//   Offset_0 comes from N and TAGLEN   Offset_i = Offset_{i-1} xor L_{ntz(i)}
//   C_i = Offset_i xor ENCIPHER(K, P_i xor Offset_i)   Checksum = the XOR of every P_i
//   Tag = ENCIPHER(K, Checksum xor Offset xor L_$) xor HASH(K, A)
//
// Nearly all of that happens once for each block, so it is in native/kernels/mote_ocb.c.
import { requireBlockSize } from "../cipher/derived.js";
import { acquire } from "../cipher/handle.js";
import { checkTagLength } from "../core/check.js";
import { DECRYPT, ENCRYPT } from "../core/constants.js";
import type { Bytes, Key, TagOptions } from "../core/types.js";
import { tagMatches, writeTag } from "../native/aead.js";
import { transformBlock } from "../native/block.js";
import { wipe } from "../native/bytes.js";
import type { Cipher } from "../native/cipher.js";
import {
  abandonOcb,
  absorbOcbHeader,
  cryptOcb,
  endOcbHeader,
  finishOcb,
  setOcbKey,
  startOcb,
  updateOcb,
} from "../native/ocb.js";
import { copy, resultOf } from "../native/range.js";
import { clone, destroy, lengthOf, Secret } from "../native/secret.js";
import { describe, UNLIMITED } from "./aead.js";
import { StreamingAead, type StreamingConstruction, type StreamSteps } from "./stream.js";

const BLOCK = 16;

const INFO = describe({
  name: "OCB",
  keyLengths: [16, 24, 32],
  minNonceLength: 1,
  maxNonceLength: 15,
  tagLengths: Array.from({ length: BLOCK }, (_, index) => index + 1),
  maxPlaintextLength: UNLIMITED,
  maxAadLength: UNLIMITED,
});

class OcbConstruction implements StreamingConstruction {
  readonly cipher: Cipher;
  readonly state: Secret;
  readonly Tag = new Secret(BLOCK);
  readonly received: Secret;
  readonly tagLength: number;
  readonly info = INFO;

  constructor(key: Key, options: TagOptions | undefined) {
    this.tagLength = checkTagLength(options, BLOCK);
    this.received = new Secret(this.tagLength);
    this.cipher = requireBlockSize(acquire(key), BLOCK, INFO.name);
    const LStar = new Secret(BLOCK);
    this.state = setOcbKey(new Secret(), transformBlock(this.cipher, ENCRYPT, LStar, LStar));
    destroy(LStar);
  }

  /** OCB-ENCRYPT, in section 4.2. */
  encrypt(
    N: Bytes,
    P: Bytes,
    A: Bytes | undefined,
    out: Uint8Array | undefined,
    room: number,
    T?: Uint8Array,
  ): Uint8Array {
    const { cipher, state, Tag, tagLength } = this;
    startOcb(cipher, state, N, tagLength);
    try {
      endOcbHeader(cipher, state, A);
      const C = cryptOcb(cipher, state, ENCRYPT, P, 0, out, room, Tag);
      writeTag(T ?? C, tagLength, Tag);
      wipe(Tag);
      return C;
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  /** OCB-DECRYPT, in section 4.3. The tag depends on the plaintext, so it can only be checked afterwards. */
  decrypt(
    N: Bytes,
    C: Bytes,
    A: Bytes | undefined,
    out: Uint8Array | undefined,
    room: number,
    T: Bytes,
  ): Uint8Array | undefined {
    const { cipher, state, Tag, received, tagLength } = this;
    startOcb(cipher, state, N, tagLength);
    try {
      endOcbHeader(cipher, state, A);
      // Taken now, because `out` may cover a detached tag, and a user's cipher can take any buffer away.
      copy(received, 0, T, lengthOf(T, "tag") - tagLength, tagLength);
      const P = cryptOcb(cipher, state, DECRYPT, C, room, out, 0, Tag);
      const isAuthentic = tagMatches(received, tagLength, Tag);
      if (!isAuthentic) wipe(P);
      wipe(Tag);
      return isAuthentic ? P : undefined;
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  abandon(): void {
    abandonOcb(this.state);
    wipe(this.Tag);
  }

  steps(): StreamSteps {
    const { cipher, state: keyed, tagLength } = this;
    const secrets = [new Secret(), new Secret(), new Secret()] as const;
    const [state, rest, Tag] = secrets;
    return {
      holdsBack: { blockSize: BLOCK, rest },
      start(N) {
        startOcb(cipher, clone(state, keyed), N, tagLength);
      },
      header(part) {
        absorbOcbHeader(cipher, state, part);
      },
      endHeader() {
        endOcbHeader(cipher, state, undefined);
      },
      encrypt(part, out) {
        updateOcb(cipher, state, ENCRYPT, part, out);
      },
      decrypt(part, out) {
        updateOcb(cipher, state, DECRYPT, part, out);
      },
      finish(_aadLength, _dataLength, isSealing) {
        finishOcb(cipher, state, isSealing ? ENCRYPT : DECRYPT, resultOf(rest, BLOCK), resultOf(Tag, BLOCK));
        return [Tag];
      },
      wipe() {
        destroy(...secrets);
      },
    };
  }

  close(): void {
    destroy(this.cipher, this.state, this.Tag, this.received);
  }
}

/**
 * OCB (RFC 7253), over AES or your own cipher with 16-byte blocks, which needs `decryptBlock` to open. Nonces have 1
 * to 15 bytes. A forged message is decrypted before it can be refused, and leaves zeros in `out`. A stream gives out
 * whole blocks, and holds back the rest until more comes or it finishes.
 */
export class Ocb extends StreamingAead {
  static readonly info = INFO;

  constructor(key: Key, options?: TagOptions) {
    super(new OcbConstruction(key, options));
  }
}
