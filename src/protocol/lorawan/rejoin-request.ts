// Section 6.2.4, in 1.1 only:
//
//   types 0 and 2:   MHDR || type || NetID   || DevEUI || RJcount0 || MIC   under SNwkSIntKey
//   type 1:          MHDR || type || JoinEUI || DevEUI || RJcount1 || MIC   under JSIntKey
import { checkInteger, checkOptions } from "../../core/check.js";
import type { Bytes, Key } from "../../core/types.js";
import { checkAes128, checkLastCounter } from "../arguments.js";
import { refuse } from "../frame.js";
import {
  euiField,
  integerField,
  mhdrOf,
  PhyReader,
  REJOIN_REQUEST,
  sealRequest,
  verifyMic,
} from "./phy-payload.js";

export interface RejoinRequest<Eui = Uint8Array> {
  /** 0, 1 or 2. */
  readonly rejoinType: number;
  /** For types 0 and 2. */
  readonly netId?: number;
  /** For type 1. */
  readonly joinEui?: Eui;
  readonly devEui: Eui;
  /** RJcount0 for types 0 and 2, which starts again with each session. RJcount1 for type 1, which never does. */
  readonly rjCount: number;
}

interface RejoinKeys {
  readonly rejoinType: number;
  /** For types 0 and 2. */
  readonly sNwkSIntKey?: Key | undefined;
  /** For type 1. */
  readonly jsIntKey?: Key | undefined;
}

export interface SealRejoinRequestOptions extends RejoinKeys, RejoinRequest<Bytes> {}

export interface OpenRejoinRequestOptions extends RejoinKeys {
  /** The last RJcount0 or RJcount1, whichever goes with `rejoinType`, or `null` before the first. */
  readonly lastRjCount: number | null;
}

function keyOf({ rejoinType, sNwkSIntKey, jsIntKey }: Partial<RejoinKeys>): Key {
  return checkInteger(rejoinType, "rejoinType", 0, 2) === 1
    ? checkAes128(jsIntKey, "jsIntKey")
    : checkAes128(sNwkSIntKey, "sNwkSIntKey");
}

export function readRejoinRequest(reader: PhyReader): RejoinRequest {
  const rejoinType = reader.byte();
  if (reader.mType !== REJOIN_REQUEST || rejoinType > 2) refuse();
  const network = rejoinType === 1 ? { joinEui: reader.eui() } : { netId: reader.littleEndian(3) };
  return { rejoinType, ...network, devEui: reader.eui(), rjCount: reader.littleEndian(2) };
}

/** Draw `rjCount` from a `Counter` with `{max: 0xffff, reserve: 1}`. */
export function sealRejoinRequest(options: SealRejoinRequestOptions): Uint8Array {
  const key = keyOf(checkOptions(options));
  const { rejoinType } = options;
  return sealRequest(
    key,
    mhdrOf(REJOIN_REQUEST),
    Uint8Array.of(rejoinType),
    rejoinType === 1 ? euiField(options.joinEui, "joinEui") : integerField(options.netId, "netId", 3),
    euiField(options.devEui, "devEui"),
    integerField(options.rjCount, "rjCount", 2),
  );
}

/** Throws an `AuthenticationError` unless the request is authentic, of `rejoinType`, and counts above the last. */
export function openRejoinRequest(frame: Bytes, options: OpenRejoinRequestOptions): RejoinRequest {
  const key = keyOf(checkOptions(options));
  const last = checkLastCounter(options.lastRjCount, "lastRjCount", 0xffff);
  const reader = new PhyReader(frame);
  const request = readRejoinRequest(reader);
  verifyMic(key, ...reader.finish());
  if (request.rejoinType !== options.rejoinType || request.rjCount <= last) refuse();
  return request;
}
