// What both sides know before the handshake, from their settings, the beacon and the association.
import { fromHex } from "motecrypt/core/bytes";
import { AuthenticationError } from "motecrypt/core/errors";
import { derivePtk, type DescriptorVersion, type Ptk } from "motecrypt/protocol/wpa";

export interface Network {
  readonly pmk: Uint8Array;
  readonly authenticatorAddress: Uint8Array;
  readonly supplicantAddress: Uint8Array;
  readonly kdf: "sha1" | "sha256";
  readonly descriptorVersion: DescriptorVersion;
  /** Here, the beacon and the association request had the same one. */
  readonly rsne: Uint8Array;
}

/** CCMP-128 for both ciphers, the AKM, and management frame protection required. */
const rsneOf = (akm: string) => fromHex(`30140100000fac040100000fac040100000fac${akm}c000`);

export const AKMS = {
  PSK: { kdf: "sha1", descriptorVersion: 2, rsne: rsneOf("02") },
  "PSK-SHA256": { kdf: "sha256", descriptorVersion: 3, rsne: rsneOf("06") },
} as const;

export function ptkOf(network: Network, aNonce: Uint8Array, sNonce: Uint8Array): Ptk {
  return derivePtk(network.pmk, { ...network, aNonce, sNonce });
}

export function discard(): never {
  throw new AuthenticationError();
}
