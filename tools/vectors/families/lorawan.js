import { ALTERED, GENERATED, altered, bytes } from "../inputs.js";
import * as peer from "../lora-packet.js";

const library = "lora-packet";
const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, map(value, name)]));
const toHex = (buffer) => buffer.toString("hex");
const micOf = (frame) => frame.slice(-8);

/** A case's fields, as the peer takes them. */
const optionsOf = (testCase) =>
  mapValues(testCase, (value, name) => {
    if (/^(devAddr|netId|devNonce|joinNonce|rjCount)$/.test(name)) return parseInt(value, 16);
    return /^(.*Key|key|.*Eui|fOpts|payload|cfList|frame)$/.test(name) ? bytes(value) : value;
  });

function dataCases(random) {
  const make = (version, direction, name, fields, flags) => {
    const names = version === "1.0" ? ["nwkSKey"] : ["fNwkSIntKey", "sNwkSIntKey", "nwkSEncKey"];
    const keys = Object.fromEntries([...names, "appSKey"].map((key) => [key, random(16)]));
    const tx = version === "1.1" && direction === "up" ? { txDr: 5, txCh: 71 } : {};
    const testCase = {
      id: `generated-${version}-${direction}-${name}`,
      version,
      direction,
      devAddr: random(4),
      ...keys,
      ...tx,
      ...fields,
    };
    const frame = toHex(peer.sealDataFrame({ ...optionsOf(testCase), ...flags }));
    return { ...testCase, frame, mic: micOf(frame) };
  };
  const cases = [
    make("1.0", "up", "first", { fCnt: 0, fPort: 1, payload: random(17) }, { adr: true }),
    make(
      "1.0",
      "up",
      "carry",
      { fCnt: 0x10000, fOpts: random(15), fPort: 223, payload: random(3) },
      { confirmed: true },
    ),
    make(
      "1.0",
      "down",
      "port0",
      { fCnt: 0xffff, fPort: 0, payload: random(5) },
      { ack: true, fPending: true },
    ),
    make(
      "1.1",
      "up",
      "ack",
      { fCnt: 0xffffffff, confFCnt: 0x12345, fOpts: random(2), fPort: 2, payload: random(33) },
      { ack: true },
    ),
    make("1.1", "up", "port0", { fCnt: 0x80000000, confFCnt: 9, fPort: 0, payload: random(2) }),
    make("1.1", "down", "nfcnt", { fCnt: 0x20001, confFCnt: 0x1fe02, fOpts: random(6) }, { ack: true }),
    make(
      "1.1",
      "down",
      "afcnt",
      { fCnt: 7, fOpts: random(6), fPort: 1, payload: random(16) },
      { confirmed: true },
    ),
  ];
  return [
    ...cases,
    altered(cases[0], "nwkSKey"),
    altered(cases[3], "fNwkSIntKey"),
    altered(cases[3], "sNwkSIntKey"),
  ];
}

/** A case has one `key`, whose name depends on the frame. */
function joinOptionsOf(testCase) {
  const { key, joinReqType, ...fields } = optionsOf(testCase);
  if (testCase.type === "rejoin-request") return { ...fields, sNwkSIntKey: key, jsIntKey: key };
  const rejoinType = joinReqType === 0xff ? undefined : joinReqType;
  return { ...fields, appKey: key, jsEncKey: key, rejoinType, optNeg: joinReqType !== undefined };
}

function joinCases(random) {
  const request = (type, name, seal, fields, more) => {
    const testCase = { id: `generated-${name}`, type, key: random(16), devEui: random(8), ...fields };
    const frame = toHex(seal({ ...joinOptionsOf(testCase), ...more }));
    return { ...testCase, frame, mic: micOf(frame) };
  };
  const rejoin = (rejoinType, fields) =>
    request(
      "rejoin-request",
      `rejoin-${rejoinType}`,
      peer.sealRejoinRequest,
      { ...fields, rjCount: random(2) },
      { rejoinType },
    );
  const accept = (name, fields) => {
    const testCase = {
      id: `generated-accept-${name}`,
      type: "join-accept",
      key: random(16),
      joinNonce: random(3),
      netId: random(3),
      devAddr: random(4),
      ...fields,
    };
    const options = { ...joinOptionsOf(testCase), rx1DrOffset: 2, rx2DataRate: 9, rxDelay: 5 };
    const frame = peer.sealJoinAccept(options);
    const plainFrame = toHex(peer.openJoinAccept(frame, options));
    return { ...testCase, frame: toHex(frame), plainFrame, mic: micOf(plainFrame) };
  };
  const answering = (joinReqType) => ({
    jsIntKey: random(16),
    joinReqType,
    joinEui: random(8),
    devNonce: random(2),
  });
  const cases = [
    request("join-request", "request", peer.sealJoinRequest, { joinEui: random(8), devNonce: random(2) }),
    rejoin(0, { netId: random(3) }),
    rejoin(1, { joinEui: random(8) }),
    accept("1.0", { cfList: random(16) }),
    accept("1.1", answering(0xff)),
    accept("rejoin", { ...answering(2), cfList: random(16) }),
  ];
  return [...cases, altered(cases[0], "key"), altered(cases[4], "devNonce")];
}

function keysOf(testCase) {
  const options = { ...optionsOf(testCase), optNeg: testCase.type === "session-1.1" };
  const derive = testCase.type === "join-server-1.1" ? peer.deriveJoinServerKeys : peer.deriveSessionKeys;
  return mapValues(derive(options), toHex);
}

function keyCases(random) {
  const join = () => ({ appKey: random(16), joinNonce: random(3), devNonce: random(2) });
  return [
    { id: "generated-1.0", type: "session-1.0", ...join(), netId: random(3) },
    { id: "generated-1.1-on-1.0", type: "session-1.0", ...join(), nwkKey: random(16), netId: random(3) },
    { id: "generated-1.1", type: "session-1.1", ...join(), nwkKey: random(16), joinEui: random(8) },
    { id: "generated-join-server", type: "join-server-1.1", nwkKey: random(16), devEui: random(8) },
  ].map((testCase) => ({ ...testCase, ...keysOf(testCase) }));
}

export default [
  {
    algorithm: "lorawan-data",
    library,
    sources: [GENERATED, ALTERED],
    cases: dataCases,
    accepts(testCase) {
      const opened = peer.openDataFrame(bytes(testCase.frame), optionsOf(testCase));
      return (
        opened !== undefined &&
        ["fOpts", "payload"].every((name) => toHex(opened[name]) === (testCase[name] ?? ""))
      );
    },
  },
  {
    algorithm: "lorawan-join",
    library,
    sources: [GENERATED, ALTERED],
    cases: joinCases,
    accepts: (testCase) =>
      testCase.type === "join-accept"
        ? peer.openJoinAccept(bytes(testCase.frame), joinOptionsOf(testCase)) !== undefined
        : peer.verifyRequest(bytes(testCase.frame), bytes(testCase.key)),
  },
  {
    algorithm: "lorawan-keys",
    library,
    sources: [GENERATED],
    cases: keyCases,
    accepts: (testCase) => Object.entries(keysOf(testCase)).every(([name, key]) => testCase[name] === key),
  },
];
