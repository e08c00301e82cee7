// IEEE 802.11-2016: EAPOL-Key frames (section 12.7.2) and CCMP (section 12.5.3).
import { toHex } from "../../../core/bytes.js";
import { FrameReader } from "../../../protocol/frame.js";
import { openCcmp, readUnverifiedEapolKey, verifyEapolMic } from "../../../protocol/wpa.js";
import { MAX_FRAME_LENGTH, PROTECTED, readMacHeader } from "../../../protocol/wpa/mac-header.js";
import {
  addressText,
  attempt,
  authentic,
  type Dissection,
  type Finding,
  flagsText,
  forged,
  Malformed,
  reversed,
  unchecked,
} from "./dissection.js";

export interface Inputs {
  readonly key?: Uint8Array;
  readonly lastCounter?: number;
}

const KEY_INFORMATION = {
  Install: 0x40,
  Ack: 0x80,
  MIC: 0x100,
  Secure: 0x200,
  Error: 0x400,
  Request: 0x800,
  "Encrypted Key Data": 0x1000,
};
const FRAME_CONTROL = {
  "To DS": 0x100,
  "From DS": 0x200,
  "More Fragments": 0x400,
  Retry: 0x800,
  "Power Management": 0x1000,
  "More Data": 0x2000,
  Protected: PROTECTED,
  Order: 0x8000,
};
const FRAME_TYPES = ["management", "control", "data", "extension"];
const AMSDU_PRESENT = 0x80;
const FCS_LENGTH = 4;

function readEapolKey(frame: Dissection): void {
  frame.bigEndian("Protocol Version", 1);
  if (frame.bigEndian("Packet Type", 1) !== 3)
    throw new Malformed("its Packet Type is not 3, EAPOL-Key: the frame must start at its EAPOL header");
  const bodyLength = frame.bigEndian("Packet Body Length", 2);
  const afterBody = frame.remaining - bodyLength;
  if (frame.bigEndian("Descriptor Type", 1) !== 2) throw new Malformed("its Descriptor Type is not 2, RSN");
  const information = frame.bigEndian("Key Information", 2, (value) =>
    flagsText(value, KEY_INFORMATION, `version ${value & 7}`, value & 8 ? "pairwise" : "group"),
  );
  frame.bigEndian("Key Length", 2);
  frame.bytes("Key Replay Counter", 8, (bytes) => BigInt(`0x${toHex(bytes)}`).toString());
  frame.bytes("Key Nonce", 32);
  frame.bytes("EAPOL-Key IV", 16);
  frame.littleEndian("Key RSC", 6);
  frame.bytes("reserved", 10);
  frame.bytes("Key MIC", 16);
  frame.bytes("Key Data", frame.bigEndian("Key Data Length", 2));
  if (frame.remaining !== afterBody)
    throw new Malformed("its Packet Body Length and Key Data Length disagree");
  frame.allBut(0, "padding");
  if (![2, 3].includes(information & 7))
    throw new Malformed("only descriptor versions 2 and 3 are supported");
}

export function inspectEapol(dissection: Dissection, { key, lastCounter }: Inputs): Finding {
  readEapolKey(dissection);
  const { frame } = dissection;
  const fields = attempt(() => readUnverifiedEapolKey(frame));
  if (!fields)
    throw new Malformed(
      "no handshake has it: it lacks a MIC, has an authenticator's Key Data in the clear, or counts past 2^53",
    );
  if (!key) return unchecked(fields.keyMic ? "--key-file, with the KCK" : "a MIC, which message 1 never has");
  if (!fields.keyMic)
    return { verdict: "forged", reason: "message 1 has no MIC, so anyone may have written it" };
  if (verifyEapolMic(key, frame)) return authentic(fields.replayCounter, lastCounter);
  return forged("its MIC is wrong: it was changed, or the key is not this handshake's KCK", []);
}

/** Gives where QoS Control starts, if there is one. */
function readCcmp(frame: Dissection): number | undefined {
  const control = frame.littleEndian("Frame Control", 2, (value) =>
    flagsText(value, FRAME_CONTROL, FRAME_TYPES[(value >> 2) & 3] ?? "", `subtype ${(value >> 4) & 15}`),
  );
  if (control === 0) throw new Malformed("it is not protected, or still has its radiotap header");
  frame.littleEndian("Duration", 2);
  for (const name of ["Address 1", "Address 2", "Address 3"]) frame.bytes(name, 6, addressText);
  frame.littleEndian("Sequence Control", 2, (value) => `sequence ${value >> 4}, fragment ${value & 15}`);
  const header = attempt(() => readMacHeader(new FrameReader(frame.frame, "frame", MAX_FRAME_LENGTH)));
  if (!header)
    throw new Malformed(`it is not a whole data or management frame of at most ${MAX_FRAME_LENGTH} bytes`);
  const restUpTo = (end: number) => end - (frame.frame.length - frame.remaining);
  frame.bytes("Address 4", restUpTo(header.addressesEnd), addressText);
  const hasQos = header.qosControl !== undefined;
  if (hasQos)
    frame.littleEndian("QoS Control", 2, (value) =>
      flagsText(value, { "A-MSDU": AMSDU_PRESENT }, `TID ${value & 15}`),
    );
  frame.bytes("HT Control", restUpTo(header.bytes.length));
  if (!(control & PROTECTED)) throw new Malformed("its Protected Frame bit is clear");
  const numberOf = (bytes: Uint8Array) =>
    parseInt(toHex(reversed(bytes.filter((_, at) => at < 2 || at > 3))), 16);
  const ccmp = frame.bytes("CCMP header", 8, (bytes) => `PN ${numberOf(bytes)}, key ${(bytes[3] ?? 0) >> 6}`);
  if (!((ccmp[3] ?? 0) & 0x20)) throw new Malformed("its Ext IV bit is clear, as under WEP");
  frame.allBut(8, "ciphertext");
  frame.bytes("MIC", 8);
  if (numberOf(ccmp) === 0) throw new Malformed("its packet number is 0, which is never sent");
  return hasQos ? header.addressesEnd : undefined;
}

export function inspectCcmp(dissection: Dissection, { key, lastCounter }: Inputs): Finding {
  const qosAt = readCcmp(dissection);
  if (!key) return unchecked("--key-file, with the TK or GTK");
  const { frame } = dissection;
  const open = (bytes: Uint8Array) => attempt(() => openCcmp(key, bytes, null));
  const opened = open(frame);
  if (opened) return authentic(opened.packetNumber, lastCounter, { payload: toHex(opened.payload) });
  const needed = (frame[4] ?? 0) & 1 ? "GTK, which a frame to a group needs" : "TK";
  return forged(`its MIC is wrong: it was changed, or the key is not its ${needed}`, [
    [
      "it verifies without its last 4 bytes, the FCS: remove them",
      () => open(frame.subarray(0, -FCS_LENGTH)),
    ],
    [
      "its A-MSDU Present bit, which the MIC leaves out, was set on the way",
      () => open(frame.map((byte, at) => (at === qosAt ? byte & ~AMSDU_PRESENT : byte))),
    ],
  ]);
}
