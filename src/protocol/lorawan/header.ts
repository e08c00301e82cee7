import type { Bytes } from "../../core/types.js";
import { dirOf } from "./data-frame.js";
import { readJoinRequest } from "./join-request.js";
import { JOIN_ACCEPT, JOIN_REQUEST, PhyReader, REJOIN_REQUEST } from "./phy-payload.js";
import { readRejoinRequest } from "./rejoin-request.js";
import { UP } from "./session.js";

export type UnverifiedHeader =
  | { readonly type: "data"; readonly direction: "up" | "down"; readonly devAddr: number }
  | { readonly type: "join-request"; readonly joinEui: Uint8Array; readonly devEui: Uint8Array }
  | { readonly type: "rejoin-request"; readonly rejoinType: number; readonly devEui: Uint8Array }
  | { readonly type: "join-accept" };

/**
 * What a frame claims to be, and whose. Anyone can have written this: use it only to find the keys that open the
 * frame. Throws an `AuthenticationError` if there is no such header.
 */
export function readUnverifiedHeader(frame: Bytes): UnverifiedHeader {
  const reader = new PhyReader(frame);
  if (reader.mType === JOIN_ACCEPT) return { type: "join-accept" };
  if (reader.mType === JOIN_REQUEST) {
    const { joinEui, devEui } = readJoinRequest(reader);
    return { type: "join-request", joinEui, devEui };
  }
  if (reader.mType === REJOIN_REQUEST) {
    const { rejoinType, devEui } = readRejoinRequest(reader);
    return { type: "rejoin-request", rejoinType, devEui };
  }
  return { type: "data", direction: dirOf(reader) === UP ? "up" : "down", devAddr: reader.littleEndian(4) };
}
