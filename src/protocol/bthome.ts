// Encrypted BTHome v2 (bthome.io/encryption), whose counter is little-endian:
//
//   service data = UUID || device information || ciphertext || counter || MIC
//   nonce        = MAC address || UUID || device information || counter
//
// under AES-CCM with a 4-byte tag and no header.
import { Ccm } from "../aead/ccm.js";
import { checkInteger, checkOptions } from "../core/check.js";
import { closing } from "../core/closing.js";
import type { Bytes, Key } from "../core/types.js";
import { equal } from "../native/bytes.js";
import { bitFor, checkAes128, checkLastCounter, checkLength, copyOf } from "./arguments.js";
import { concat, littleEndian } from "./fields.js";
import { FrameReader, refuse } from "./frame.js";

export interface AdvertisementOptions {
  /** Tells the receiver that this device sends on events, so that silence is no fault. */
  readonly triggerBased?: boolean | undefined;
}

export interface Advertisement {
  /** Keep it, as the next `lastCounter`. */
  readonly counter: number;
  /** BTHome's objects: each an id, then its value. */
  readonly payload: Uint8Array;
}

const UUID = 0xfcd2;
const MAX_COUNTER = 0xffffffff;
const COUNTER_LENGTH = 4;
const MIC_LENGTH = 4;

// The device information.
const ENCRYPTED = 0x01;
const MAC_INCLUDED = 0x02;
const TRIGGER_BASED = 0x04;
const VERSION = 0xe0;
const VERSION_2 = 0x40;

/** One object. Home Assistant drops anything shorter. */
const MIN_PAYLOAD_LENGTH = 2;
/** A legacy advertisement, less its flags, the service data's length and type, the UUID and the device information. */
const MAX_PAYLOAD_LENGTH = 31 - 3 - 2 - 2 - 1 - COUNTER_LENGTH - MIC_LENGTH;
/** What one length byte can describe. Other senders may leave out the flags, or use extended advertising. */
const MAX_SERVICE_DATA_LENGTH = 254;

function nonceOf(macAddress: Uint8Array, information: number, counter: number): Uint8Array {
  return concat(macAddress, littleEndian(UUID, 2), Uint8Array.of(information), littleEndian(counter, 4));
}

/**
 * The service data, from its UUID on, for a `payload` of 2 to 15 bytes: the most that a legacy advertisement holds.
 * `macAddress` is in the order in which it is printed. Draw `counter` from a `Counter`: it must never repeat.
 */
export function sealAdvertisement(
  key: Key,
  macAddress: Bytes,
  payload: Bytes,
  counter: number,
  options?: AdvertisementOptions,
): Uint8Array {
  checkAes128(key, "key");
  const address = copyOf(macAddress, "macAddress", 6);
  checkLength(payload, "payload", MIN_PAYLOAD_LENGTH, MAX_PAYLOAD_LENGTH);
  checkInteger(counter, "counter", 0, MAX_COUNTER);
  const { triggerBased } = checkOptions(options);
  const information = VERSION_2 | ENCRYPTED | bitFor(triggerBased, "triggerBased", TRIGGER_BASED);

  const nonce = nonceOf(address, information, counter);
  const { ciphertext, tag } = closing(new Ccm(key, { tagLength: MIC_LENGTH }), (ccm) =>
    ccm.sealDetached(nonce, payload),
  );
  return concat(nonce.subarray(6, 9), ciphertext, nonce.subarray(9), tag);
}

/**
 * Opens service data, from its UUID on, or throws an `AuthenticationError`. `lastCounter` is that of the last one
 * opened under this key and address, or `null` before the first.
 */
export function openAdvertisement(
  key: Key,
  macAddress: Bytes,
  serviceData: Bytes,
  lastCounter: number | null,
): Advertisement {
  checkAes128(key, "key");
  const address = copyOf(macAddress, "macAddress", 6);
  const last = checkLastCounter(lastCounter, "lastCounter", MAX_COUNTER);

  const reader = new FrameReader(serviceData, "serviceData", MAX_SERVICE_DATA_LENGTH);
  if (reader.littleEndian(2) !== UUID) refuse();
  const information = reader.byte();
  if ((information & (VERSION | ENCRYPTED)) !== (VERSION_2 | ENCRYPTED)) refuse();
  // Home Assistant also reads a form in which the address comes next, reversed.
  if (information & MAC_INCLUDED && !equal(reader.take(6).reverse(), address)) refuse();
  const ciphertext = reader.take(reader.remaining - COUNTER_LENGTH - MIC_LENGTH);
  const counter = reader.littleEndian(COUNTER_LENGTH);
  if (counter <= last) refuse();

  const payload = closing(new Ccm(key, { tagLength: MIC_LENGTH }), (ccm) =>
    ccm.openDetached(nonceOf(address, information, counter), ciphertext, reader.take(MIC_LENGTH)),
  );
  return { counter, payload };
}
