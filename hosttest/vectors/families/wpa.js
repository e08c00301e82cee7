import { Ccm } from "motecrypt/aead/ccm";
import { Aes } from "motecrypt/cipher/aes";
import { Cmac } from "motecrypt/mac/cmac";
import {
  derivePmk,
  derivePtk,
  kdfSha256,
  openBip,
  openCcmp,
  openEapolKey,
  prfSha1,
  readUnverifiedEapolKey,
  sealBip,
  sealCcmp,
  unwrapKeyData,
  verifyEapolMic,
  wrapKeyData,
  writeEapolKey,
} from "motecrypt/protocol/wpa";
import { KeyWrap } from "motecrypt/wrap/kw";
import { ascii, concat } from "../bytes.js";
import { closing, expectBytes, expectRefused, expectSame } from "../expect.js";

const withLength = (bytes) => concat([Uint8Array.of(bytes.length), bytes]);

function checkPmk(testCase) {
  testCase.expectValid();
  const pmk = derivePmk(testCase.value("passphrase", "string"), testCase.value("ssid", "string"));
  expectBytes("derivePmk", pmk, testCase.bytes("pmk"));
}

const checkExpansion = (expand) => (testCase) => {
  testCase.expectValid();
  const [key, label, data, output] = ["key", "label", "data", "output"].map((name) => testCase.bytes(name));
  expectBytes("the expansion", expand(key, label, data, output.length), output);
};

/** Fast transition's hierarchy (IEEE 802.11-2016, 12.7.1.7), which a user builds from `kdfSha256`. */
function deriveFtPtk(testCase, { authenticatorAddress, supplicantAddress, aNonce, sNonce }) {
  const r0Context = concat([
    withLength(ascii(testCase.value("ssid", "string"))),
    testCase.bytes("mdid"),
    withLength(testCase.bytes("r0khId")),
    supplicantAddress,
  ]);
  const pmkR0 = kdfSha256(testCase.bytes("pmk"), ascii("FT-R0"), r0Context, 48).subarray(0, 32);
  expectBytes("PMK-R0", pmkR0, testCase.bytes("pmkR0"));
  const pmkR1 = kdfSha256(pmkR0, ascii("FT-R1"), concat([testCase.bytes("r1khId"), supplicantAddress]), 32);
  expectBytes("PMK-R1", pmkR1, testCase.bytes("pmkR1"));
  const ptk = kdfSha256(
    pmkR1,
    ascii("FT-PTK"),
    concat([sNonce, aNonce, authenticatorAddress, supplicantAddress]),
    48,
  );
  return { kck: ptk.subarray(0, 16), kek: ptk.subarray(16, 32), tk: ptk.subarray(32) };
}

function checkPtk(testCase) {
  testCase.expectValid();
  const kdf = testCase.value("kdf", "string");
  const inputs = {
    kdf: { "prf-sha1": "sha1", "kdf-sha256": "sha256" }[kdf],
    authenticatorAddress: testCase.bytes("apAddress"),
    supplicantAddress: testCase.bytes("stationAddress"),
    aNonce: testCase.bytes("aNonce"),
    sNonce: testCase.bytes("sNonce"),
    tkLength: testCase.bytes("tk").length,
  };
  const ptk = kdf === "ft-sha256" ? deriveFtPtk(testCase, inputs) : derivePtk(testCase.bytes("pmk"), inputs);
  for (const name of ["kck", "kek", "tk"]) expectBytes(name, ptk[name], testCase.bytes(name));
}

function checkEapolMic(testCase) {
  const [kck, frame] = [testCase.bytes("key"), testCase.bytes("frame")];
  const expected = {
    descriptorVersion: testCase.value("descriptorVersion", "number"),
    sender: frame[6] & 0x80 ? "authenticator" : "supplicant",
    lastReplayCounter: null,
  };
  expectSame("verifyEapolMic", verifyEapolMic(kck, frame), testCase.valid);
  if (!testCase.valid) return expectRefused("openEapolKey", () => openEapolKey(kck, frame, expected));

  const message = testCase.bytes("message");
  expectBytes(
    "the frame",
    frame,
    concat([message.subarray(0, 81), testCase.bytes("tag"), message.subarray(97)]),
  );
  const fields = openEapolKey(kck, frame, expected);
  expectBytes("keyNonce", readUnverifiedEapolKey(frame).keyNonce, frame.subarray(17, 49));
  expectBytes("keyData", fields.keyData, frame.subarray(99));
  expectRefused("a replay", () =>
    openEapolKey(kck, frame, { ...expected, lastReplayCounter: fields.replayCounter }),
  );

  // Some access points fill the EAPOL-Key IV, which these versions do not use and writeEapolKey leaves zero.
  const written = writeEapolKey(kck, fields);
  if (frame.subarray(49, 65).some(Boolean))
    expectBytes("writeEapolKey, but for IV and MIC", written.fill(0, 81, 97), message.fill(0, 49, 65));
  else expectBytes("writeEapolKey", written, frame);
}

function checkKeyData(testCase) {
  const [kek, wrapped] = [testCase.bytes("key"), testCase.bytes("ciphertext")];
  if (!testCase.valid) return expectRefused("unwrapKeyData", () => unwrapKeyData(kek, wrapped));

  const plain = closing(new KeyWrap(kek), (keyWrap) => keyWrap.unwrap(wrapped));
  expectBytes("the key data", plain, testCase.bytes("message"));
  const data = unwrapKeyData(kek, wrapped);
  expectBytes("gtk", data.gtk, testCase.bytes("gtk"));
  expectSame("gtkKeyId", data.gtkKeyId, testCase.value("gtkKeyId", "number"));
  if (testCase.has("igtk")) {
    expectBytes("igtk", data.igtk, testCase.bytes("igtk"));
    for (const name of ["igtkKeyId", "ipn"]) expectSame(name, data[name], testCase.value(name, "number"));
  } else expectSame("igtk", data.igtk, undefined);

  // wrapKeyData puts other elements before the GTK, and a peer need not.
  const again = wrapKeyData(kek, data);
  if (data.elements.length > 0) expectSame("the length of wrapKeyData", again.length, wrapped.length);
  else expectBytes("wrapKeyData", again, wrapped);
}

function checkCcmp(testCase) {
  const [tk, frame] = [testCase.bytes("key"), testCase.bytes("frame")];
  if (!testCase.valid) return expectRefused("openCcmp", () => openCcmp(tk, frame, null));

  const [message, nonce, aad] = ["message", "nonce", "aad"].map((name) => testCase.bytes(name));
  const sealed = concat([testCase.bytes("ciphertext"), testCase.bytes("tag")]);
  expectBytes("the frame's end", frame.subarray(-sealed.length), sealed);
  closing(new Ccm(tk, { tagLength: 8 }), (ccm) => expectBytes("CCM", ccm.seal(nonce, message, aad), sealed));

  const packetNumber = parseInt(testCase.value("packetNumber", "string"), 16);
  const opened = openCcmp(tk, frame, packetNumber - 1);
  expectBytes("payload", opened.payload, message);
  expectSame("packetNumber", opened.packetNumber, packetNumber);
  expectSame("replayCounterIndex", opened.replayCounterIndex, nonce[0]);
  expectRefused("a replay", () => openCcmp(tk, frame, packetNumber));
  const written = closing(new Aes(tk), (aes) => sealCcmp(aes, opened.header, message, packetNumber, opened));
  expectBytes("sealCcmp", written, frame);
}

function checkBip(testCase) {
  const [igtk, frame] = [testCase.bytes("key"), testCase.bytes("frame")];
  if (!testCase.valid) return expectRefused("openBip", () => openBip(igtk, frame, null));

  const tag = testCase.bytes("tag");
  expectBytes("the frame's end", frame.subarray(-8), tag);
  closing(new Cmac(igtk, { tagLength: 8 }), (cmac) =>
    expectBytes("CMAC", cmac.sign(testCase.bytes("message")), tag),
  );

  const [ipn, keyId] = [testCase.value("ipn", "number"), testCase.value("keyId", "number")];
  const opened = openBip(igtk, frame, ipn - 1);
  expectSame("ipn", opened.ipn, ipn);
  expectSame("keyId", opened.keyId, keyId);
  expectRefused("a replay", () => openBip(igtk, frame, ipn));
  expectBytes("sealBip", sealBip(igtk, opened.header, opened.payload, ipn, { keyId }), frame);
}

export default Object.freeze({
  "wpa2-bip-cmac-128": checkBip,
  "wpa2-ccmp": checkCcmp,
  "wpa2-eapol-mic": checkEapolMic,
  "wpa2-gtk-unwrap": checkKeyData,
  "wpa2-kdf-sha256": checkExpansion(kdfSha256),
  "wpa2-pmk": checkPmk,
  "wpa2-prf": checkExpansion(prfSha1),
  "wpa2-ptk": checkPtk,
});
