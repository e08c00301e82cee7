// Section 6.2.2:   MHDR || JoinEUI || DevEUI || DevNonce || MIC
import { checkOptions } from "../../core/check.js";
import type { Bytes } from "../../core/types.js";
import { checkLastCounter } from "../arguments.js";
import { refuse } from "../frame.js";
import { rootKeyOf, type RootKeys } from "./keys.js";
import {
  euiField,
  integerField,
  JOIN_REQUEST,
  mhdrOf,
  PhyReader,
  sealRequest,
  verifyMic,
} from "./phy-payload.js";

export interface JoinRequest<Eui = Uint8Array> {
  /** AppEUI, before 1.0.4. */
  readonly joinEui: Eui;
  readonly devEui: Eui;
  readonly devNonce: number;
}

export interface SealJoinRequestOptions extends RootKeys, JoinRequest<Bytes> {}

export interface OpenJoinRequestOptions extends RootKeys {
  /** That of the device's last request, or `null` before its first. */
  readonly lastDevNonce: number | null;
}

export function readJoinRequest(reader: PhyReader): JoinRequest {
  if (reader.mType !== JOIN_REQUEST) refuse();
  return { joinEui: reader.eui(), devEui: reader.eui(), devNonce: reader.littleEndian(2) };
}

/** Draw `devNonce` from a `Counter` with `{max: 0xffff, reserve: 1}`. */
export function sealJoinRequest(options: SealJoinRequestOptions): Uint8Array {
  const request = checkOptions(options);
  return sealRequest(
    rootKeyOf(request),
    mhdrOf(JOIN_REQUEST),
    euiField(request.joinEui, "joinEui"),
    euiField(request.devEui, "devEui"),
    integerField(request.devNonce, "devNonce", 2),
  );
}

/** Throws an `AuthenticationError` unless the request is authentic and its DevNonce is above the last. */
export function openJoinRequest(frame: Bytes, options: OpenJoinRequestOptions): JoinRequest {
  const key = rootKeyOf(checkOptions(options));
  const last = checkLastCounter(options.lastDevNonce, "lastDevNonce", 0xffff);
  const reader = new PhyReader(frame);
  const request = readJoinRequest(reader);
  verifyMic(key, ...reader.finish());
  if (request.devNonce <= last) refuse();
  return request;
}
