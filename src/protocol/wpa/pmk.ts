// Annex J.4: PSK = PBKDF2(passphrase, ssid, 4096, 256 bits).
import { ascii, utf8 } from "../../core/text.js";
import type { Bytes } from "../../core/types.js";
import { sha1 } from "../../hash/sha1.js";
import { pbkdf2 } from "../../kdf/pbkdf2.js";
import { wipe } from "../../native/bytes.js";
import { copyOf } from "../arguments.js";

export const PMK_LENGTH = 32;
const ITERATIONS = 4096;
const MAX_SSID_LENGTH = 32;

function encodePassphrase(text: string): Uint8Array {
  if (text.length < 8 || text.length > 63)
    throw new RangeError(
      "passphrase must be 8 to 63 characters; 64 hex digits are the PMK itself, for fromHex",
    );
  // Negative if any character is outside 32 to 126. The characters steer nothing until that verdict.
  let outside = 0;
  for (let i = 0; i < text.length; i++) outside |= (text.charCodeAt(i) - 32) | (126 - text.charCodeAt(i));
  if (outside < 0) throw new RangeError("passphrase must be printable ASCII; give any other as bytes");
  return ascii(text);
}

function encodeSsid(ssid: string | Bytes): Uint8Array {
  // No character takes less than a byte, so a long text is refused without encoding it.
  if (typeof ssid === "string" && ssid.length > MAX_SSID_LENGTH)
    throw new RangeError(`ssid must be 1 to ${MAX_SSID_LENGTH} bytes`);
  return copyOf(typeof ssid === "string" ? utf8(ssid, "ssid") : ssid, "ssid", 1, MAX_SSID_LENGTH);
}

/**
 * The PMK of a network with a passphrase: 8 to 63 printable ASCII characters, or as many bytes of any value. The SSID
 * has 1 to 32 bytes, and text means UTF-8. This blocks for 16,384 compressions of SHA-1, so store the result.
 */
export function derivePmk(passphrase: string | Bytes, ssid: string | Bytes): Uint8Array {
  const salt = encodeSsid(ssid);
  const password =
    typeof passphrase === "string" ? encodePassphrase(passphrase) : copyOf(passphrase, "passphrase", 8, 63);
  try {
    return pbkdf2(sha1, password, salt, ITERATIONS, PMK_LENGTH);
  } finally {
    wipe(password);
  }
}
