// BIP-CMAC-128 (section 12.5.4). A group-addressed management frame stays in the clear, and ends with an MME
// (section 9.4.2.55):
//
//   MAC header | body | 76 | 16 | Key ID (2) | IPN (6) | MIC (8)
import { checkInteger } from "../../core/check.js";
import { closing } from "../../core/closing.js";
import type { Bytes, Key } from "../../core/types.js";
import { Cmac } from "../../mac/cmac.js";
import type { Counter } from "../../packet/counter.js";
import { checkAes128, checkLength, checkObject } from "../arguments.js";
import { join, littleEndian } from "../fields.js";
import { FrameReader, refuse } from "../frame.js";
import {
  ADDRESS_LENGTH,
  checkMacHeader,
  MAX_FRAME_LENGTH,
  MUTABLE_FLAGS,
  PROTECTED,
  readMacHeader,
  startAad,
  type MacHeader,
} from "./mac-header.js";
import { nextPacketNumber, PN_LENGTH, replayCounterOf } from "./packet-number.js";

const MME_ID = 76;
const MME_LENGTH = 18;
const MIC_LENGTH = 8;

export interface Mme {
  /** 4 or 5. */
  readonly keyId: number;
  readonly ipn: number;
}

export interface BipFrame extends Mme {
  /** The MAC header. The MIC does not cover all of it. */
  readonly header: Uint8Array;
  /** The body, without the MME. */
  readonly payload: Uint8Array;
}

function isForBip(header: MacHeader): boolean {
  return header.isManagement && header.isGroupAddressed && !(header.frameControl & PROTECTED);
}

/** Sections 12.5.4.3 and 12.5.4.5: the AAD, then the body, with zeros for the MME's MIC. */
function micInputOf(header: MacHeader, frame: Uint8Array): Uint8Array[] {
  const aad = startAad(header, header.frameControl & ~MUTABLE_FLAGS, 2 + 3 * ADDRESS_LENGTH);
  return [aad, frame.subarray(header.bytes.length, -MIC_LENGTH), new Uint8Array(MIC_LENGTH)];
}

function cmacOf(igtk: Key): Cmac {
  return new Cmac(checkAes128(igtk, "igtk"), { tagLength: MIC_LENGTH });
}

/** Leaves `reader` at the MIC. */
function readBipFrame(reader: FrameReader, header: MacHeader): BipFrame {
  const payload = reader.take(reader.remaining - MME_LENGTH);
  if (!isForBip(header) || reader.byte() !== MME_ID || reader.byte() !== MME_LENGTH - 2) refuse();
  const keyId = reader.littleEndian(2);
  if (keyId !== 4 && keyId !== 5) refuse();
  return { keyId, ipn: reader.littleEndian(PN_LENGTH), header: header.bytes, payload };
}

/** Returns the frame with an MME, and without an FCS. The IGTK's `keyId` is 4 or 5. */
export function sealBip(
  igtk: Key,
  header: Bytes,
  payload: Bytes,
  ipn: number | Counter,
  options: { readonly keyId: number },
): Uint8Array {
  const keyId = checkInteger(checkObject(options, "options").keyId, "keyId", 4, 5);
  const macHeader = checkMacHeader(header);
  if (!isForBip(macHeader))
    throw new RangeError(
      "header must be that of a group-addressed management frame, without Protected Frame",
    );
  checkLength(payload, "payload", 0, MAX_FRAME_LENGTH - macHeader.bytes.length - MME_LENGTH);
  return closing(cmacOf(igtk), (cmac) => {
    const frame = join([
      macHeader.bytes,
      payload,
      new Uint8Array([MME_ID, MME_LENGTH - 2, keyId, 0]),
      littleEndian(nextPacketNumber(ipn, "ipn"), PN_LENGTH),
      new Uint8Array(MIC_LENGTH),
    ]);
    cmac.sign(micInputOf(macHeader, frame), frame.subarray(-MIC_LENGTH));
    return frame;
  });
}

/** For choosing the arguments of `openBip`. Anyone may have written these values, so store none of them. */
export function readUnverifiedMme(frame: Bytes): Mme {
  const reader = new FrameReader(frame, "frame", MAX_FRAME_LENGTH);
  const { keyId, ipn } = readBipFrame(reader, readMacHeader(reader));
  return { keyId, ipn };
}

/**
 * Checks a frame without its FCS, or throws an `AuthenticationError`. `lastIpn` is the last one accepted under this
 * IGTK, which at first is the `ipn` that came with the key.
 */
export function openBip(igtk: Key, frame: Bytes, lastIpn: number | null): BipFrame {
  const replayCounter = replayCounterOf(lastIpn, "lastIpn");
  return closing(cmacOf(igtk), (cmac) => {
    const reader = new FrameReader(frame, "frame", MAX_FRAME_LENGTH);
    const header = readMacHeader(reader);
    const fields = readBipFrame(reader, header);
    if (fields.ipn <= replayCounter) refuse();
    if (!cmac.verify(micInputOf(header, reader.bytes), reader.take(MIC_LENGTH))) refuse();
    return fields;
  });
}
