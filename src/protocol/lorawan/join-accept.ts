// Section 6.2.3:
//
//   MHDR || aes128_decrypt(JoinNonce || NetID || DevAddr || DLSettings || RxDelay || CFList, if any || MIC)
//
// The server decrypts, so that a device needs only AES encryption. Without OptNeg, the MIC is under the root key and
// covers just the frame. With it, the MIC is under JSIntKey, and JoinReqType || JoinEUI || DevNonce comes first.
import { checkInteger, checkOptions } from "../../core/check.js";
import { DECRYPT, ENCRYPT } from "../../core/constants.js";
import type { Bytes, Key } from "../../core/types.js";
import { checkAes128, checkLastCounter, copyOf } from "../arguments.js";
import { concat } from "../fields.js";
import { refuse } from "../frame.js";
import {
  aes128,
  checkOptNeg,
  devNonceField,
  joinReqTypeOf,
  NOT_A_REJOIN,
  rootKeyOf,
  type Answered,
  type RootKeys,
} from "./keys.js";
import {
  cmac,
  euiField,
  integerField,
  JOIN_ACCEPT,
  mhdrOf,
  MIC_LENGTH,
  PhyReader,
  verifyMic,
} from "./phy-payload.js";

export interface JoinAccept {
  /** AppNonce, before 1.0.4. Keep it, as the next `lastJoinNonce`. */
  readonly joinNonce: number;
  readonly netId: number;
  readonly devAddr: number;
  /** Whether the session is of 1.1. */
  readonly optNeg: boolean;
  readonly rx1DrOffset: number;
  readonly rx2DataRate: number;
  /** In seconds, except that 0 means 1. */
  readonly rxDelay: number;
  /** 16 bytes as sent, whose meaning depends on the region. */
  readonly cfList: Uint8Array | undefined;
}

interface JoinAcceptKeys extends RootKeys, Answered {
  /** For 1.1, from `deriveJoinServerKeys`. */
  readonly jsIntKey?: Key | undefined;
  /** For the answer to a rejoin-request. */
  readonly jsEncKey?: Key | undefined;
}

export interface SealJoinAcceptOptions extends JoinAcceptKeys {
  readonly joinNonce: number;
  readonly netId: number;
  readonly devAddr: number;
  /** Needed with `nwkKey`. */
  readonly optNeg?: boolean | undefined;
  /** These three are 0 by default. */
  readonly rx1DrOffset?: number | undefined;
  readonly rx2DataRate?: number | undefined;
  readonly rxDelay?: number | undefined;
  readonly cfList?: Bytes | undefined;
}

export interface OpenJoinAcceptOptions extends JoinAcceptKeys {
  /** That of the last join-accept opened, or `null` before the first. */
  readonly lastJoinNonce: number | null;
}

const OPT_NEG = 0x80;
const CF_LIST_LENGTH = 16;

/** The key of a MIC, and what it covers before the frame. */
type MicInput = readonly [key: Key, prefix: Uint8Array];

function encryptionKeyOf(keys: JoinAcceptKeys): Key {
  if (joinReqTypeOf(keys) === NOT_A_REJOIN) return rootKeyOf(keys);
  checkAes128(keys.nwkKey, "nwkKey");
  return checkAes128(keys.jsEncKey, "jsEncKey");
}

function optNegMicInput(keys: JoinAcceptKeys): MicInput {
  return [
    checkAes128(keys.jsIntKey, "jsIntKey"),
    concat(Uint8Array.of(joinReqTypeOf(keys)), euiField(keys.joinEui, "joinEui"), devNonceField(keys)),
  ];
}

/** Draw `joinNonce` from the device's own `Counter`, with `{max: 0xffffff}`. */
export function sealJoinAccept(options: SealJoinAcceptOptions): Uint8Array {
  const key = encryptionKeyOf(checkOptions(options));
  const optNeg = checkOptNeg(options);
  const { rx1DrOffset = 0, rx2DataRate = 0, rxDelay = 0, cfList } = options;
  const dlSettings =
    (optNeg ? OPT_NEG : 0) |
    (checkInteger(rx1DrOffset, "rx1DrOffset", 0, 7) << 4) |
    checkInteger(rx2DataRate, "rx2DataRate", 0, 15);
  const msg = concat(
    mhdrOf(JOIN_ACCEPT),
    integerField(options.joinNonce, "joinNonce", 3),
    integerField(options.netId, "netId", 3),
    integerField(options.devAddr, "devAddr", 4),
    Uint8Array.of(dlSettings, checkInteger(rxDelay, "rxDelay", 0, 15)),
    cfList === undefined ? new Uint8Array(0) : copyOf(cfList, "cfList", CF_LIST_LENGTH),
  );
  const [micKey, prefix] = optNeg ? optNegMicInput(options) : [key, new Uint8Array(0)];
  const frame = concat(msg, cmac(micKey, [prefix, msg]));
  aes128(key, DECRYPT, frame.subarray(1));
  return frame;
}

/** Throws an `AuthenticationError` unless the join-accept is authentic and its JoinNonce is above the last. */
export function openJoinAccept(frame: Bytes, options: OpenJoinAcceptOptions): JoinAccept {
  const key = encryptionKeyOf(checkOptions(options));
  const negotiated = options.nwkKey === undefined ? undefined : optNegMicInput(options);
  const last = checkLastCounter(options.lastJoinNonce, "lastJoinNonce", 0xffffff);

  const reader = new PhyReader(frame);
  if (reader.mType !== JOIN_ACCEPT || (reader.remaining !== 16 && reader.remaining !== 16 + CF_LIST_LENGTH))
    refuse();
  aes128(key, ENCRYPT, reader.bytes.subarray(1));
  const joinNonce = reader.littleEndian(3);
  const netId = reader.littleEndian(3);
  const devAddr = reader.littleEndian(4);
  const dlSettings = reader.byte();
  const rxDelay = reader.byte() & 0x0f;
  const cfList = reader.remaining > MIC_LENGTH ? reader.take(CF_LIST_LENGTH) : undefined;
  const [msg, mic] = reader.finish();

  // To a 1.0 device the bit is RFU.
  const optNeg = negotiated !== undefined && (dlSettings & OPT_NEG) !== 0;
  const [micKey, prefix] = optNeg ? negotiated : [key, new Uint8Array(0)];
  verifyMic(micKey, [prefix, msg], mic);
  // Only a 1.1 network answers a rejoin-request, and only its MIC says which request is meant.
  if (joinNonce <= last || (!optNeg && options.rejoinType !== undefined)) refuse();
  return {
    joinNonce,
    netId,
    devAddr,
    optNeg,
    rx1DrOffset: (dlSettings >> 4) & 0x07,
    rx2DataRate: dlSettings & 0x0f,
    rxDelay,
    cfList,
  };
}
