// What protects an EAPOL-Key frame (section 12.7.2): its MIC, its replay counter, and the rules between its flags.
import { closing } from "../../core/closing.js";
import { AuthenticationError } from "../../core/errors.js";
import type { Bytes, Mac } from "../../core/types.js";
import { sha1 } from "../../hash/sha1.js";
import { Cmac } from "../../mac/cmac.js";
import { Hmac } from "../../mac/hmac.js";
import { checkChoice, checkLastCounter, checkLength, checkObject } from "../arguments.js";
import { refuse } from "../frame.js";
import {
  decode,
  type Decoded,
  type DescriptorVersion,
  type EapolKey,
  type EapolKeyFields,
  encode,
  KEY_LENGTH,
  MIC_LENGTH,
  MIC_OFFSET,
} from "./eapol-format.js";

export interface EapolKeyExpectations {
  /** That of the negotiated AKM, so that no frame chooses its own. */
  readonly descriptorVersion: DescriptorVersion;
  /** The peer's role. Both sides share the KCK, so without this a frame could be sent back to its writer. */
  readonly sender: "authenticator" | "supplicant";
  /** That of the last frame opened from this peer, or `null` before the first. */
  readonly lastReplayCounter: number | null;
}

function macOf(kck: Bytes, version: DescriptorVersion): Mac {
  return version === 2 ? new Hmac(sha1, kck, { tagLength: MIC_LENGTH }) : new Cmac(kck);
}

function hasValidMic(kck: Bytes, { packet, fields }: Decoded): boolean {
  if (!fields.keyMic) return false;
  const end = MIC_OFFSET + MIC_LENGTH;
  const message = [packet.subarray(0, MIC_OFFSET), new Uint8Array(MIC_LENGTH), packet.subarray(end)];
  return closing(macOf(kck, fields.descriptorVersion), (mac) =>
    mac.verify(message, packet.subarray(MIC_OFFSET, end)),
  );
}

/** Why no RSN handshake has such a frame (sections 12.7.6 and 12.7.7), if that is so. */
function faultOf(key: EapolKey): string | undefined {
  if (key.replayCounter > Number.MAX_SAFE_INTEGER) return "replayCounter is too large";
  const isMessage1 = key.keyType === "pairwise" && key.keyAck && !key.install && !key.encryptedKeyData;
  if (!key.keyMic && !isMessage1) return "kck may be null only for message 1 of the four-way handshake";
  if (key.keyMic && key.keyAck && key.keyData.length > 0 && !key.encryptedKeyData)
    return "an authenticator's keyData must come from wrapKeyData, with encryptedKeyData set";
  return undefined;
}

/** Writes a frame from its EAPOL header on. `kck` is `null` for message 1, the only frame without a MIC. */
export function writeEapolKey(kck: Bytes | null, fields: EapolKeyFields): Uint8Array {
  if (kck !== null) checkLength(kck, "kck", KEY_LENGTH);
  const frame = encode(fields, kck !== null);
  const written = decode(frame).fields;
  const fault = faultOf(written);
  if (fault) throw new RangeError(fault);
  if (kck !== null)
    frame.set(
      closing(macOf(kck, written.descriptorVersion), (mac) => mac.sign(frame)),
      MIC_OFFSET,
    );
  return frame;
}

/**
 * For message 1, which has no MIC, and for the SNonce of message 2, which its KCK comes from. Anyone may have written
 * these values. A frame that is not well formed is an `AuthenticationError`.
 */
export function readUnverifiedEapolKey(frame: Bytes): EapolKey {
  const { fields } = decode(frame);
  return faultOf(fields) ? refuse() : fields;
}

/**
 * Whether the frame has a MIC that is right, by the descriptor version that it names itself. A handshake needs
 * `openEapolKey`, which also refuses replays.
 */
export function verifyEapolMic(kck: Bytes, frame: Bytes): boolean {
  checkLength(kck, "kck", KEY_LENGTH);
  try {
    return hasValidMic(kck, decode(frame));
  } catch (error) {
    if (error instanceof AuthenticationError) return false;
    throw error;
  }
}

/** The fields of an authentic frame that is as expected. Any other is an `AuthenticationError`. */
export function openEapolKey(kck: Bytes, frame: Bytes, expected: EapolKeyExpectations): EapolKey {
  checkLength(kck, "kck", KEY_LENGTH);
  const { descriptorVersion, sender, lastReplayCounter } = checkObject(expected, "expected");
  checkChoice(descriptorVersion, "descriptorVersion", 2, 3);
  const isFromAuthenticator =
    checkChoice(sender, "sender", "authenticator", "supplicant") === "authenticator";
  const last = checkLastCounter(lastReplayCounter, "lastReplayCounter", Number.MAX_SAFE_INTEGER);
  const decoded = decode(frame);
  const { fields } = decoded;
  if (faultOf(fields) || fields.descriptorVersion !== descriptorVersion || fields.replayCounter <= last)
    refuse();
  // Only an authenticator asks for an answer, and only a supplicant makes requests.
  if (fields.keyAck !== isFromAuthenticator || (fields.request && isFromAuthenticator)) refuse();
  return hasValidMic(kck, decoded) ? fields : refuse();
}
