// Stands in for the rest of an 802.11 stack. It makes headers, and prints each frame in hex.
import { fromHex, toHex } from "motecrypt/core/bytes";

export const ACCESS_POINT = "020000000002";
export const STATION = "020000000001";
const EVERYONE = "ffffffffffff";

// Frame Control, Duration, three addresses, Sequence Control, and QoS Control if the frame has it.
const header = (frameControl: string, to: string, from: string, qosControl = "") =>
  fromHex(`${frameControl}0000${to}${from}${ACCESS_POINT}0000${qosControl}`);

export const UP = header("0801", ACCESS_POINT, STATION);
export const UP_VOICE = header("8801", ACCESS_POINT, STATION, "0600");
export const DOWN = header("0802", STATION, ACCESS_POINT);
export const BROADCAST = header("0802", EVERYONE, ACCESS_POINT);
export const DISASSOCIATION = header("a000", STATION, ACCESS_POINT);
export const DEAUTHENTICATION_OF_ALL = header("c000", EVERYONE, ACCESS_POINT);

const LLC_SNAP = "aaaa03000000";

export const eapolBody = (frame: Uint8Array) => fromHex(`${LLC_SNAP}888e${toHex(frame)}`);
export const eapolOf = (body: Uint8Array) => body.subarray(8);

/** Under the EtherType for experiments. */
export function textBody(text: string): Uint8Array {
  return fromHex(`${LLC_SNAP}88b5${toHex(Uint8Array.from(text, (character) => character.charCodeAt(0)))}`);
}

export function transmit(title: string, frame: Uint8Array): Uint8Array {
  trace(`  > ${title}: ${toHex(frame)}\n`);
  return frame;
}

/** Sends an EAPOL-Key frame in the clear, as is done until the PTK is in use. */
export function transmitEapol(title: string, header: Uint8Array, frame: Uint8Array): Uint8Array {
  transmit(title, fromHex(toHex(header) + toHex(eapolBody(frame))));
  return frame;
}
