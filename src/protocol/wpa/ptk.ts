// Section 12.7.1.3:
//
//   KCK || KEK || TK = PRF(PMK, "Pairwise key expansion",
//                          Min(AA, SPA) || Max(AA, SPA) || Min(ANonce, SNonce) || Max(ANonce, SNonce))
import { asBytes } from "../../core/secret-bytes.js";
import { sliceOf } from "../../core/slice.js";
import { ascii } from "../../core/text.js";
import type { Bytes } from "../../core/types.js";
import { destroy, Secret } from "../../native/secret.js";
import { checkChoice, checkLength, checkObject, copyOf } from "../arguments.js";
import { join } from "../fields.js";
import { KEY_LENGTH, NONCE_LENGTH } from "./eapol-format.js";
import { ADDRESS_LENGTH } from "./mac-header.js";
import { PMK_LENGTH } from "./pmk.js";
import { kdfSha256, prfSha1 } from "./prf.js";

export interface PtkInputs {
  /** `"sha1"` for the AKMs PSK and 802.1X (00-0F-AC:2 and 1), `"sha256"` for their SHA-256 forms (6 and 5). */
  readonly kdf: "sha1" | "sha256";
  readonly authenticatorAddress: Bytes;
  readonly supplicantAddress: Bytes;
  readonly aNonce: Bytes;
  readonly sNonce: Bytes;
  /** 16 by default, for CCMP-128. */
  readonly tkLength?: 16 | 32 | undefined;
}

/** Wipe each when the association ends. */
export interface Ptk {
  readonly kck: Uint8Array;
  readonly kek: Uint8Array;
  readonly tk: Uint8Array;
}

/** Addresses and nonces are public, so they may steer this. */
function minThenMax(a: Uint8Array, b: Uint8Array): Uint8Array[] {
  const at = a.findIndex((byte, i) => byte !== b[i]);
  return (a[at] ?? 0) < (b[at] ?? 0) ? [a, b] : [b, a];
}

/** The pairwise keys of one four-way handshake. */
export function derivePtk(pmk: Bytes, inputs: PtkInputs): Ptk {
  checkLength(pmk, "pmk", PMK_LENGTH);
  const {
    kdf,
    authenticatorAddress,
    supplicantAddress,
    aNonce,
    sNonce,
    tkLength = 16,
  } = checkObject(inputs, "inputs");
  const expand = checkChoice(kdf, "kdf", "sha1", "sha256") === "sha1" ? prfSha1 : kdfSha256;
  const length = 2 * KEY_LENGTH + checkChoice(tkLength, "tkLength", 16, 32);
  const data = join([
    ...minThenMax(
      copyOf(authenticatorAddress, "authenticatorAddress", ADDRESS_LENGTH),
      copyOf(supplicantAddress, "supplicantAddress", ADDRESS_LENGTH),
    ),
    ...minThenMax(copyOf(aNonce, "aNonce", NONCE_LENGTH), copyOf(sNonce, "sNonce", NONCE_LENGTH)),
  ]);
  const secret = new Secret(length);
  try {
    const ptk = expand(pmk, ascii("Pairwise key expansion"), data, length, asBytes(secret));
    return {
      kck: sliceOf(ptk, 0, KEY_LENGTH),
      kek: sliceOf(ptk, KEY_LENGTH, KEY_LENGTH),
      tk: sliceOf(ptk, 2 * KEY_LENGTH, tkLength),
    };
  } finally {
    destroy(secret);
  }
}
