import { Aes } from "motecrypt/cipher/aes";
import {
  deriveJoinServerKeys,
  deriveSessionKeys,
  openDataFrame,
  openJoinAccept,
  openJoinRequest,
  openRejoinRequest,
  sealDataFrame,
  sealJoinAccept,
  sealJoinRequest,
  sealRejoinRequest,
} from "motecrypt/protocol/lorawan";
import { closing, expectBytes, expectRefused, expectSame } from "../expect.js";

/** Those of the named fields that the case has, each as `read` gives it. */
function fieldsOf(testCase, names, read) {
  const fields = {};
  for (const name of names.split(" ")) if (testCase.has(name)) fields[name] = read(name);
  return fields;
}

const bytesOf = (testCase, names) => fieldsOf(testCase, names, (name) => testCase.bytes(name));
const numbersOf = (testCase, names) => fieldsOf(testCase, names, (name) => testCase.value(name, "number"));
const hexNumbersOf = (testCase, names) =>
  fieldsOf(testCase, names, (name) => parseInt(testCase.value(name, "string"), 16));

function expectFields(actual, expected) {
  for (const name in expected)
    (expected[name] instanceof Uint8Array ? expectBytes : expectSame)(name, actual[name], expected[name]);
}

/** `open(last)` must give the `expected` fields, refuse a replay, and give `seal` all it needs to make `frame` again. */
function checkFrame(testCase, frame, counter, expected, open, seal) {
  const last = expected[counter] ? expected[counter] - 1 : null;
  if (!testCase.valid) return expectRefused("the frame", () => open(last));
  const opened = open(last);
  expectFields(opened, expected);
  expectRefused("a replay", () => open(opened[counter]));
  expectBytes("sealing", seal(opened), frame);
}

function frameWithMic(testCase, name) {
  const frame = testCase.bytes(name);
  expectBytes(`the end of ${name}`, frame.subarray(-4), testCase.bytes("mic"));
  return frame;
}

function checkData(testCase) {
  const frame = frameWithMic(testCase, "frame");
  const version = testCase.value("version", "string");
  if (version !== "1.0" && version !== "1.1") throw new Error(`unknown version ${version}`);
  // A case may be about the MIC alone. Any key then decrypts the payload, and encrypts it again.
  const anyKey = new Uint8Array(16);
  const session = {
    direction: testCase.value("direction", "string"),
    appSKey: anyKey,
    nwkSEncKey: version === "1.1" ? anyKey : undefined,
    ...bytesOf(testCase, "nwkSKey fNwkSIntKey sNwkSIntKey nwkSEncKey appSKey"),
    ...numbersOf(testCase, "confFCnt txDr txCh"),
  };
  const expected = {
    fPort: undefined,
    ...hexNumbersOf(testCase, "devAddr"),
    ...numbersOf(testCase, "fCnt fPort"),
    ...bytesOf(testCase, "fOpts payload"),
  };
  const open = (last) =>
    openDataFrame(frame, { ...session, lastFCnt: last, lastNFCntDown: last, lastAFCntDown: last });
  checkFrame(testCase, frame, "fCnt", expected, open, (opened) => sealDataFrame({ ...session, ...opened }));
}

function checkJoinRequest(testCase, appKey, expected) {
  const frame = frameWithMic(testCase, "frame");
  const open = (lastDevNonce) => openJoinRequest(frame, { appKey, lastDevNonce });
  checkFrame(testCase, frame, "devNonce", expected, open, (opened) => sealJoinRequest({ appKey, ...opened }));
}

function checkRejoinRequest(testCase, key, expected) {
  const frame = frameWithMic(testCase, "frame");
  const keys = { rejoinType: frame[1], [frame[1] === 1 ? "jsIntKey" : "sNwkSIntKey"]: key };
  const open = (lastRjCount) => openRejoinRequest(frame, { ...keys, lastRjCount });
  checkFrame(testCase, frame, "rjCount", expected, open, (opened) =>
    sealRejoinRequest({ ...keys, ...opened }),
  );
}

function checkJoinAccept(testCase, key, { joinEui, devNonce, ...expected }) {
  const frame = frameWithMic(testCase, "plainFrame");
  closing(new Aes(key), (aes) => {
    for (let at = 1; at < frame.length; at += 16)
      frame.set(aes.decryptBlock(frame.subarray(at, at + 16)), at);
  });
  if (testCase.has("frame")) expectBytes("plainFrame, encrypted,", frame, testCase.bytes("frame"));

  let keys = { appKey: key };
  if (testCase.has("jsIntKey")) {
    const rejoinType = testCase.value("joinReqType", "number");
    const request =
      rejoinType === 0xff
        ? { nwkKey: key, devNonce }
        : { nwkKey: new Uint8Array(16), jsEncKey: key, rejoinType, rjCount: devNonce };
    keys = { jsIntKey: testCase.bytes("jsIntKey"), joinEui, ...request };
  }
  const open = (lastJoinNonce) => openJoinAccept(frame, { ...keys, lastJoinNonce });
  checkFrame(testCase, frame, "joinNonce", expected, open, (opened) =>
    sealJoinAccept({ ...keys, ...opened }),
  );
}

function checkJoin(testCase) {
  const type = testCase.value("type", "string");
  const key = testCase.bytes("key");
  const fields = {
    ...bytesOf(testCase, "joinEui devEui cfList"),
    ...hexNumbersOf(testCase, "devNonce joinNonce netId devAddr rjCount"),
  };
  if (type === "join-request") checkJoinRequest(testCase, key, fields);
  else if (type === "rejoin-request") checkRejoinRequest(testCase, key, fields);
  else if (type === "join-accept") checkJoinAccept(testCase, key, fields);
  else throw new Error(`unknown type ${type}`);
}

function checkKeys(testCase) {
  testCase.expectValid();
  const type = testCase.value("type", "string");
  const inputs = {
    ...bytesOf(testCase, "appKey nwkKey joinEui devEui"),
    ...hexNumbersOf(testCase, "joinNonce netId devNonce"),
  };
  let keys;
  if (type === "join-server-1.1") keys = deriveJoinServerKeys(inputs);
  else if (type === "session-1.0") keys = deriveSessionKeys({ ...inputs, optNeg: false });
  else if (type === "session-1.1") keys = deriveSessionKeys({ ...inputs, optNeg: true });
  else throw new Error(`unknown type ${type}`);
  for (const name in keys) expectBytes(name, keys[name], testCase.bytes(name));
}

export default Object.freeze({
  "lorawan-data": checkData,
  "lorawan-join": checkJoin,
  "lorawan-keys": checkKeys,
});
