// The npm package lora-packet, as the other end of a LoRaWAN link. Options are named as in protocol/lorawan, and bytes
// are Buffers. It leaves to its caller the high half of FCnt, the rule that ConfFCnt needs ACK, and writing
// rejoin-requests.
import lora from "lora-packet";

const NONE = Buffer.alloc(0);

function bigEndian(value, width) {
  const bytes = Buffer.alloc(width);
  bytes.writeUIntBE(value, 0, width);
  return bytes;
}

const reversed = (bytes) => Buffer.from(bytes).reverse();
const highHalfOf = (fCnt) => reversed(bigEndian(fCnt >>> 16, 2));

/** The arguments of its MIC functions, after the packet. It changes the last, so they serve once. */
function micArguments({ nwkSKey, fNwkSIntKey, sNwkSIntKey, direction, fCnt, confFCnt, txDr, txCh }, ack) {
  if (nwkSKey) return [nwkSKey, undefined, highHalfOf(fCnt)];
  const confirmed = bigEndian(ack ? confFCnt & 0xffff : 0, 2);
  const extra = direction === "up" ? Buffer.of(...confirmed, txDr, txCh) : reversed(confirmed);
  return [fNwkSIntKey, sNwkSIntKey, highHalfOf(fCnt), extra];
}

export function sealDataFrame(options) {
  const { fCnt, nwkSKey, nwkSEncKey, ack } = options;
  const fields = {
    MType: `${options.confirmed ? "Confirmed" : "Unconfirmed"} Data ${options.direction === "up" ? "Up" : "Down"}`,
    DevAddr: bigEndian(options.devAddr, 4),
    FCtrl: {
      ADR: options.adr,
      ADRACKReq: options.adrAckReq,
      ACK: ack,
      FPending: options.fPending || options.classB,
    },
    FCnt: fCnt & 0xffff,
    FOpts: options.fOpts,
    FPort: options.fPort,
    payload: options.payload ?? NONE,
  };
  const packet = lora.fromFields(fields, options.appSKey, nwkSKey ?? nwkSEncKey, undefined, highHalfOf(fCnt));
  if (!nwkSKey) packet.encryptFOpts(nwkSEncKey, undefined, highHalfOf(fCnt));
  lora.recalculateMIC(packet, ...micArguments(options, ack));
  return packet.getPHYPayload();
}

/** The frame's fields, or undefined if its MIC is wrong. */
export function openDataFrame(frame, options) {
  const { nwkSKey, nwkSEncKey, appSKey } = options;
  const packet = lora.fromWire(Buffer.from(frame));
  if (!lora.verifyMIC(packet, ...micArguments(options, packet.getFCtrlACK()))) return undefined;
  const high = highHalfOf(options.fCnt);
  return {
    devAddr: packet.DevAddr.readUInt32BE(),
    fPort: packet.getFPort() ?? undefined,
    payload: lora.decrypt(packet, appSKey, nwkSKey ?? nwkSEncKey, high),
    fOpts: nwkSKey ? packet.FOpts : packet.decryptFOpts(nwkSEncKey, undefined, high),
  };
}

export function sealJoinRequest({ appKey, nwkKey = appKey, joinEui, devEui, devNonce }) {
  const fields = { MType: "Join Request", AppEUI: joinEui, DevEUI: devEui, DevNonce: bigEndian(devNonce, 2) };
  return lora.fromFields(fields, undefined, undefined, nwkKey).getPHYPayload();
}

export function sealRejoinRequest({ rejoinType, netId, joinEui, devEui, rjCount, sNwkSIntKey, jsIntKey }) {
  const fields = [rejoinType === 1 ? joinEui : bigEndian(netId, 3), devEui, bigEndian(rjCount, 2)];
  const packet = lora.fromWire(
    Buffer.concat([Buffer.of(0xc0, rejoinType), ...fields.map(reversed), Buffer.alloc(4)]),
  );
  lora.recalculateMIC(packet, sNwkSIntKey, jsIntKey);
  return packet.getPHYPayload();
}

/** For a join-request or a rejoin-request. */
export const verifyRequest = (frame, key) => lora.verifyMIC(lora.fromWire(Buffer.from(frame)), key, key);

const encryptionKeyOf = ({ appKey, nwkKey = appKey, jsEncKey, rejoinType }) =>
  rejoinType === undefined ? nwkKey : jsEncKey;
const answered = ({ rejoinType = 0xff, joinEui, rjCount, devNonce = rjCount }) => ({
  JoinReqType: Buffer.of(rejoinType),
  AppEUI: joinEui,
  DevNonce: devNonce === undefined ? undefined : bigEndian(devNonce, 2),
});

export function sealJoinAccept(options) {
  const { optNeg, rx1DrOffset = 0, rx2DataRate = 0 } = options;
  const fields = {
    MType: "Join Accept",
    AppNonce: bigEndian(options.joinNonce, 3),
    NetID: bigEndian(options.netId, 3),
    DevAddr: bigEndian(options.devAddr, 4),
    DLSettings: (optNeg ? 0x80 : 0) | (rx1DrOffset << 4) | rx2DataRate,
    RxDelay: options.rxDelay,
    CFList: options.cfList,
    ...answered(options),
  };
  return lora.fromFields(fields, undefined, options.jsIntKey, encryptionKeyOf(options)).getPHYPayload();
}

/** The frame decrypted, or undefined if its MIC is wrong. */
export function openJoinAccept(frame, options) {
  const key = encryptionKeyOf(options);
  const plainFrame = lora.decryptJoinAccept(lora.fromWire(Buffer.from(frame)), key);
  const packet = Object.assign(lora.fromWire(plainFrame), answered(options));
  return lora.verifyMIC(packet, options.jsIntKey, key) ? plainFrame : undefined;
}

export function deriveSessionKeys({ appKey, nwkKey = appKey, optNeg, joinEui, netId, ...join }) {
  const nonces = [bigEndian(join.joinNonce, 3), answered(join).DevNonce];
  if (!optNeg) {
    const keys = lora.generateSessionKeys10(nwkKey, bigEndian(netId, 3), ...nonces);
    return { nwkSKey: keys.NwkSKey, appSKey: keys.AppSKey };
  }
  const keys = lora.generateSessionKeys11(appKey, nwkKey, joinEui, ...nonces);
  return {
    fNwkSIntKey: keys.FNwkSIntKey,
    sNwkSIntKey: keys.SNwkSIntKey,
    nwkSEncKey: keys.NwkSEncKey,
    appSKey: keys.AppSKey,
  };
}

export function deriveJoinServerKeys({ nwkKey, devEui }) {
  const keys = lora.generateJSKeys(nwkKey, devEui);
  return { jsIntKey: keys.JSIntKey, jsEncKey: keys.JSEncKey };
}
