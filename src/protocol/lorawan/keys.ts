// Which keys a device has, and those that come from them (sections 6.1 and 6.2.3).
import { acquire } from "../../cipher/handle.js";
import { checkInteger, checkOptions } from "../../core/check.js";
import { ENCRYPT } from "../../core/constants.js";
import type { Bytes, Key } from "../../core/types.js";
import { ecb } from "../../native/ecb.js";
import { destroy } from "../../native/secret.js";
import { checkAes128 } from "../arguments.js";
import { concat } from "../fields.js";
import { euiField, integerField } from "./phy-payload.js";

/** A 1.0 device has only `appKey`. Giving `nwkKey` means 1.1, where `appKey` serves only to derive `appSKey`. */
export interface RootKeys {
  readonly appKey?: Key | undefined;
  readonly nwkKey?: Key | undefined;
}

/** The request that a join-accept answers: a join-request's `devNonce`, or a rejoin-request's type and count. */
export interface Answered {
  readonly joinEui?: Bytes | undefined;
  readonly devNonce?: number | undefined;
  readonly rejoinType?: number | undefined;
  readonly rjCount?: number | undefined;
}

export interface SessionKeyOptions extends RootKeys, Answered {
  readonly joinNonce: number;
  /** Needed unless `optNeg` is true. */
  readonly netId?: number | undefined;
  /** Whether the network speaks 1.1. Needed with `nwkKey`. */
  readonly optNeg?: boolean | undefined;
}

/** Those of a 1.0 session, or of a 1.1 session. */
export type SessionKeys<K = Uint8Array> =
  | { readonly nwkSKey: K; readonly appSKey: K }
  | { readonly fNwkSIntKey: K; readonly sNwkSIntKey: K; readonly nwkSEncKey: K; readonly appSKey: K };

/** JoinReqType for a join-request. A rejoin-request's is its own type. */
export const NOT_A_REJOIN = 0xff;

/** The key that signs a join-request and encrypts its answer. */
export function rootKeyOf({ appKey, nwkKey }: RootKeys): Key {
  return nwkKey === undefined ? checkAes128(appKey, "appKey") : checkAes128(nwkKey, "nwkKey");
}

export function joinReqTypeOf({ devNonce, rejoinType }: Answered): number {
  if (rejoinType === undefined) return NOT_A_REJOIN;
  if (devNonce !== undefined) throw new TypeError("give devNonce or rejoinType, not both");
  return checkInteger(rejoinType, "rejoinType", 0, 2);
}

/** Section 6.2.4.4: after a rejoin-request, RJcount takes the place of DevNonce. */
export function devNonceField(request: Answered): Uint8Array {
  return joinReqTypeOf(request) === NOT_A_REJOIN
    ? integerField(request.devNonce, "devNonce", 2)
    : integerField(request.rjCount, "rjCount", 2);
}

/** It has no default for a 1.1 device, because the wrong value gives other keys and no error. */
export function checkOptNeg(options: Partial<SessionKeyOptions>): boolean {
  const { nwkKey, optNeg = nwkKey === undefined ? false : undefined } = options;
  if (typeof optNeg !== "boolean") throw new TypeError("optNeg must be true or false");
  if (optNeg && nwkKey === undefined) throw new TypeError("optNeg needs nwkKey");
  if (!optNeg && options.rejoinType !== undefined) throw new RangeError("rejoinType needs optNeg");
  return optNeg;
}

/** The specification's aes128_encrypt or aes128_decrypt, of whole blocks and in place. */
export function aes128(key: Key, direction: 0 | 1, blocks: Uint8Array): Uint8Array {
  const cipher = acquire(key);
  try {
    return ecb(cipher, direction, blocks, blocks);
  } finally {
    destroy(cipher);
  }
}

/** aes128_encrypt(key, label || context || pad16) */
function derive(key: Key, label: number, context: Uint8Array): Uint8Array {
  const block = new Uint8Array(16);
  block[0] = label;
  block.set(context, 1);
  return aes128(key, ENCRYPT, block);
}

/** The keys of the session that a join-accept starts: those of 1.1 if `optNeg` is true, and otherwise of 1.0. */
export function deriveSessionKeys(options: SessionKeyOptions): SessionKeys {
  const join = checkOptions(options);
  const key = rootKeyOf(join);
  const optNeg = checkOptNeg(join);
  const context = concat(
    integerField(join.joinNonce, "joinNonce", 3),
    optNeg ? euiField(join.joinEui, "joinEui") : integerField(join.netId, "netId", 3),
    devNonceField(join),
  );
  // A 1.1 device on a 1.0 network derives both keys from NwkKey.
  if (!optNeg) return { nwkSKey: derive(key, 0x01, context), appSKey: derive(key, 0x02, context) };
  return {
    appSKey: derive(checkAes128(join.appKey, "appKey"), 0x02, context),
    fNwkSIntKey: derive(key, 0x01, context),
    sNwkSIntKey: derive(key, 0x03, context),
    nwkSEncKey: derive(key, 0x04, context),
  };
}

/** The two keys of a 1.1 device that last its lifetime, for join-accepts and rejoin-requests of type 1. */
export function deriveJoinServerKeys(options: { readonly nwkKey: Key; readonly devEui: Bytes }): {
  readonly jsIntKey: Uint8Array;
  readonly jsEncKey: Uint8Array;
} {
  const { nwkKey, devEui } = checkOptions(options);
  const key = checkAes128(nwkKey, "nwkKey");
  const context = euiField(devEui, "devEui");
  return { jsIntKey: derive(key, 0x06, context), jsEncKey: derive(key, 0x05, context) };
}
