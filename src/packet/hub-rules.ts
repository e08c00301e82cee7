// What a hub decides, apart from how it stores it: `Hub` and the gateway share these rules. Each takes a device's
// record, and either refuses and leaves it alone, or changes it and sets `isChanged`.
import { checkOptions } from "../core/check.js";
import { StateError } from "../core/state-error.js";
import type { Bytes } from "../core/types.js";
import { copy } from "../native/range.js";
import { lengthOf } from "../native/secret.js";
import { DeviceKey } from "./device-key.js";
import {
  ACTIVE,
  DOWNLINKS,
  MASTER,
  NEXT_MASTER,
  REVOKED,
  ROTATING,
  STATUS,
  SUITE,
  UPLINK_WINDOW,
  type DeviceRecord,
} from "./device-record.js";
import { Fields } from "./fields.js";
import {
  ADDRESS,
  ADDRESS_LENGTH,
  addressOf,
  checkGeneration,
  COUNTER,
  DEVICE_ID,
  DOWNLINK,
  DOWNLINK_HEADER_LENGTH,
  GENERATION,
  HEARD,
  MAX_COUNTER,
  MAX_LENGTH,
  MAX_ROTATION,
  ROTATION,
  ROTATION_NUMBER,
  setAddress,
  UPLINK,
  UPLINK_HEADER_LENGTH,
} from "./format.js";
import { closing } from "./kdf.js";
import type { MasterKey } from "./master-key.js";
import { MasterKeys } from "./master-keys.js";
import { checkSuite, type Suite } from "./suite.js";
import { eax8, SUITES } from "./suites.js";
import { accepted, refused, type Verdict } from "./verdict.js";
import { admit, windowEnd } from "./window.js";

export interface HubOptions {
  /** 16, 24 or 32 bytes. Devices are enrolled under it, and `rotate` moves them to it. */
  readonly masterKey: Bytes;
  /** Those that some devices still belong to. */
  readonly previousMasterKeys?: readonly Bytes[] | undefined;
  /** For devices enrolled without one. The default is `eax8`. */
  readonly suite?: Suite | undefined;
}

export interface EnrollOptions {
  /** Given for a device that is enrolled already, it replaces the suite at once. */
  readonly suite?: Suite | undefined;
}

export interface DeviceStatus {
  deviceId: number;
  generation: number;
  rotation: number;
  suite: Suite;
  /** `rotating` lasts from `rotate` until the new key is heard. */
  state: "active" | "rotating" | "revoked";
  /** `missing` if this hub was not given the device's master key, and so finds its packets `unknown`. */
  masterKey: "current" | "previous" | "missing";
  /** The highest uplink counter accepted in this generation. */
  lastCounter: number | null;
  /** Packets in the device's name with a wrong tag, since this hub was made. They have no other effect. */
  forgeries: number;
}

const SHORTEST_TAG = 8;
const LONGEST_TAG = 16;

function suiteOf(record: DeviceRecord): Suite {
  const id = record.view.getUint8(SUITE);
  const suite = SUITES.find((candidate) => candidate.id === id);
  if (!suite) throw new StateError(`device ${record.deviceId} has the suite of a later motecrypt`);
  return suite;
}

function assertEnrolled(record: DeviceRecord): void {
  if (!record.isEnrolled) throw new StateError(`device ${record.deviceId} is not enrolled`);
}

function assertNotRevoked(record: DeviceRecord): void {
  if (record.view.getUint8(STATUS) === REVOKED)
    throw new StateError(`device ${record.deviceId} is revoked, and needs a new generation`);
}

const deviceKey = (master: MasterKey, address: Uint8Array) =>
  master.deviceKey(address, (key) => new DeviceKey(key));

export class HubRules {
  readonly #suite: Suite;
  readonly #masters: MasterKeys;
  readonly #header = new Fields(UPLINK_HEADER_LENGTH);
  /** Only enrolled devices get an entry, so forgers cannot make it grow. */
  readonly #forgeries = new Map<number, number>();

  constructor(options: HubOptions) {
    const { masterKey, previousMasterKeys = [], suite = eax8 } = checkOptions(options);
    this.#suite = checkSuite(suite);
    this.#masters = new MasterKeys(masterKey as Bytes, previousMasterKeys);
  }

  /** The device that an uplink names, or undefined if it is malformed. */
  senderOf(packet: Bytes): number | undefined {
    const body = lengthOf(packet, "packet") - UPLINK_HEADER_LENGTH;
    if (body < SHORTEST_TAG || body > MAX_LENGTH + LONGEST_TAG) return undefined;
    const { bytes, view } = this.#header;
    copy(bytes, 0, packet, 0, UPLINK_HEADER_LENGTH);
    return view.getUint8(0) === UPLINK && view.getUint32(COUNTER) <= MAX_COUNTER
      ? view.getUint32(DEVICE_ID)
      : undefined;
  }

  open(record: DeviceRecord, packet: Bytes, aad: Bytes | undefined): Verdict {
    if (this.senderOf(packet) !== record.deviceId) return refused("malformed");
    if (!record.isEnrolled) return refused("unknown");
    const { view } = record;
    const header = this.#header.view;
    if (view.getUint8(STATUS) === REVOKED) return refused("revoked");
    const generations = header.getUint8(GENERATION) - view.getUint8(GENERATION);
    if (generations) return refused(generations < 0 ? "stale" : "unknown");
    const rotations = header.getUint16(ROTATION_NUMBER) - view.getUint16(ROTATION_NUMBER);
    if (rotations < 0) return refused("stale");
    const suite = suiteOf(record);
    const length = lengthOf(packet, "packet") - UPLINK_HEADER_LENGTH - suite.tagLength;
    if (length < 0 || length > MAX_LENGTH) return refused("malformed");

    // Only a hub can have given out a later key, even if this one, restored from a backup, does not remember it.
    const own = view.getInt32(MASTER);
    const candidates = rotations
      ? new Set([view.getInt32(NEXT_MASTER), own, this.#masters.currentId])
      : [own];
    for (const id of candidates) {
      const payload = this.verify(id, suite, packet, aad);
      if (!payload) continue;
      const reason = admit(view, UPLINK_WINDOW, header.getUint32(COUNTER));
      if (reason) return refused(reason);
      if (rotations) {
        // The old key is retired.
        view.setUint16(ROTATION_NUMBER, header.getUint16(ROTATION_NUMBER));
        view.setUint8(STATUS, ACTIVE);
        view.setInt32(MASTER, id);
        view.setInt32(NEXT_MASTER, id);
      }
      record.isChanged = true;
      return accepted(header, payload);
    }
    return refused(this.#masters.get(own) ? "forged" : "unknown");
  }

  /** The payload, if the packet that `open` is looking at is authentic under this master key. */
  protected verify(
    masterId: number,
    suite: Suite,
    packet: Bytes,
    aad: Bytes | undefined,
  ): Uint8Array | undefined {
    const master = this.#masters.get(masterId);
    if (!master) return undefined;
    const header = this.#header.bytes;
    const protector = closing(deviceKey(master, header), (key) => key.uplinks(header, suite));
    return closing(protector, () => protector.open(header, packet, aad));
  }

  /** Call it once for each verdict that is given out. */
  count(deviceId: number, verdict: Verdict): void {
    if (!verdict.ok && verdict.reason === "forged")
      this.#forgeries.set(deviceId, this.forgeriesOf(deviceId) + 1);
  }

  forgeriesOf(deviceId: number): number {
    return this.#forgeries.get(deviceId) ?? 0;
  }

  enroll(record: DeviceRecord, generation: number, options: EnrollOptions | undefined): void {
    checkGeneration(generation);
    const { suite } = checkOptions(options);
    if (suite !== undefined) checkSuite(suite);
    const { view, deviceId } = record;
    const present = record.isEnrolled ? view.getUint8(GENERATION) : -1;
    if (generation < present) throw new StateError(`device ${deviceId} is at generation ${present} already`);
    if (generation === present) {
      assertNotRevoked(record);
      this.#masterOf(record, MASTER);
      if (suite) view.setUint8(SUITE, suite.id);
    } else {
      record.wipe();
      setAddress(view, deviceId, generation, 0);
      view.setUint8(SUITE, (suite ?? this.#suite).id);
      view.setInt32(MASTER, this.#masters.currentId);
      view.setInt32(NEXT_MASTER, this.#masters.currentId);
    }
    record.isEnrolled = record.isChanged = true;
  }

  revoke(record: DeviceRecord): void {
    assertEnrolled(record);
    record.view.setUint8(STATUS, REVOKED);
    record.isChanged = true;
  }

  #masterOf(record: DeviceRecord, place: number): MasterKey {
    const master = this.#masters.get(record.view.getInt32(place));
    if (!master)
      throw new StateError(`device ${record.deviceId} belongs to a master key that this hub lacks`);
    return master;
  }

  /** Makes a downlink with the next counter, of the payload that `payloadFor` gives. */
  #send(record: DeviceRecord, kind: number, payloadFor: (key: DeviceKey) => Bytes, aad?: Bytes): Uint8Array {
    assertEnrolled(record);
    assertNotRevoked(record);
    const counter = record.view.getUint32(DOWNLINKS);
    if (counter > MAX_COUNTER)
      throw new StateError(`device ${record.deviceId} has run out of downlinks, and needs a new generation`);
    const { bytes, view } = new Fields(DOWNLINK_HEADER_LENGTH);
    view.setUint8(0, kind);
    copy(bytes, ADDRESS, record.bytes, ADDRESS, ADDRESS_LENGTH);
    view.setUint32(COUNTER, counter);
    view.setUint32(HEARD, windowEnd(record.view, UPLINK_WINDOW));
    const key = deviceKey(this.#masterOf(record, MASTER), bytes);
    const downlink = closing(key, () => key.sealDownlink(bytes, payloadFor(key), aad));
    record.view.setUint32(DOWNLINKS, counter + 1);
    record.isChanged = true;
    return downlink;
  }

  seal(record: DeviceRecord, payload: Bytes, aad: Bytes | undefined): Uint8Array {
    return this.#send(record, DOWNLINK, () => payload, aad);
  }

  rotate(record: DeviceRecord): Uint8Array {
    const { deviceId, generation, rotation } = addressOf(record.view);
    if (rotation === MAX_ROTATION)
      throw new StateError(`device ${deviceId} has run out of rotations, and needs a new generation`);
    const next = new Fields(UPLINK_HEADER_LENGTH);
    setAddress(next.view, deviceId, generation, rotation + 1);
    // A rotation under way keeps its master key, since the device may have taken that key already.
    const isRepeat = record.view.getUint8(STATUS) === ROTATING;
    const id = isRepeat ? record.view.getInt32(NEXT_MASTER) : this.#masters.currentId;
    const downlink = this.#send(record, ROTATION, (key) => {
      const master = this.#masters.get(id) ?? this.#masterOf(record, NEXT_MASTER);
      return closing(key.wrapper(record.bytes), (wrapper) =>
        master.deviceKey(next.bytes, (nextKey) => wrapper.wrap(nextKey)),
      );
    });
    record.view.setUint8(STATUS, ROTATING);
    record.view.setInt32(NEXT_MASTER, id);
    return downlink;
  }

  status(record: DeviceRecord): DeviceStatus | undefined {
    if (!record.isEnrolled) return undefined;
    const { view } = record;
    const status = view.getUint8(STATUS);
    const id = view.getInt32(MASTER);
    const end = windowEnd(view, UPLINK_WINDOW);
    return {
      ...addressOf(view),
      suite: suiteOf(record),
      state: status === REVOKED ? "revoked" : status === ROTATING ? "rotating" : "active",
      masterKey: id === this.#masters.currentId ? "current" : this.#masters.get(id) ? "previous" : "missing",
      lastCounter: end ? end - 1 : null,
      forgeries: this.forgeriesOf(record.deviceId),
    };
  }

  close(): void {
    this.#masters.close();
  }
}
