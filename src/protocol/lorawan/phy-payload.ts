// Section 4: every frame is MHDR || its fields || MIC, and a field of several bytes is sent least significant first.
import { checkInteger } from "../../core/check.js";
import { closing } from "../../core/closing.js";
import type { Bytes, Key, Message } from "../../core/types.js";
import { Cmac } from "../../mac/cmac.js";
import { copyOf } from "../arguments.js";
import { concat, littleEndian } from "../fields.js";
import { FrameReader, refuse } from "../frame.js";

// Section 4.2.1: MType.
export const JOIN_REQUEST = 0;
export const JOIN_ACCEPT = 1;
export const UNCONFIRMED_DATA_UP = 2;
export const CONFIRMED_DATA_UP = 4;
export const REJOIN_REQUEST = 6;

export const MIC_LENGTH = 4;
/** The radio's limit. Each region and data rate has a lower one. */
export const MAX_FRAME_LENGTH = 255;

export const mhdrOf = (mType: number): Uint8Array => Uint8Array.of(mType << 5);

/** A field for the caller's number, which must fit in `width` bytes. */
export function integerField(value: number | undefined, name: string, width: number): Uint8Array {
  return littleEndian(checkInteger(value, name, 0, 256 ** width - 1), width);
}

/** A field for the caller's EUI, which is given as it is printed. */
export function euiField(eui: Bytes | undefined, name: string): Uint8Array {
  if (eui === undefined) throw new TypeError(`${name} is needed`);
  return copyOf(eui, name, 8).reverse();
}

export function cmac(key: Key, message: Message): Uint8Array {
  return closing(new Cmac(key, { tagLength: MIC_LENGTH }), (mac) => mac.sign(message));
}

export function verifyMic(key: Key, message: Message, mic: Uint8Array): void {
  if (!closing(new Cmac(key, { tagLength: MIC_LENGTH }), (mac) => mac.verify(message, mic))) refuse();
}

/** A join-request or rejoin-request, whose MIC covers just the frame. */
export function sealRequest(key: Key, ...fields: readonly Uint8Array[]): Uint8Array {
  return concat(...fields, cmac(key, fields));
}

/** Reads a received frame, from the field after its MHDR. */
export class PhyReader extends FrameReader {
  readonly mType: number;

  constructor(frame: Bytes) {
    super(frame, "frame", MAX_FRAME_LENGTH);
    const mhdr = this.byte();
    // Section 4.2.2: Major 0 is the only one. The RFU bits are ignored, and the MIC covers them.
    if (mhdr & 0x03) refuse();
    this.mType = mhdr >> 5;
  }

  eui(): Uint8Array {
    return this.take(8).reverse();
  }

  /** What the MIC covers, and the MIC, which must be all that is left. */
  finish(): readonly [msg: Uint8Array, mic: Uint8Array] {
    if (this.remaining !== MIC_LENGTH) refuse();
    return [this.bytes.subarray(0, this.position), this.take(MIC_LENGTH)];
  }
}
