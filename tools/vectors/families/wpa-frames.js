// WPA2's frames, by IEEE 802.11-2016, sections 12.5.3, 12.5.4 and 12.7.2, over OpenSSL's CCM, CMAC and HMAC.
import { opensslCcm } from "../aead-oracles.js";
import { ALTERED, altered, be, bytes, GENERATED, le } from "../inputs.js";
import { opensslAesCmac, opensslHmac } from "../oracles.js";
import { IEEE, isAsMade, LIBRARY } from "../wpa.js";

const cmac = (key, message) => opensslAesCmac(key, bytes(message));
const ccmWith = (key, nonce, aad) => ({
  key: bytes(key),
  nonce: bytes(nonce),
  aad: bytes(aad),
  tagLength: 8,
});
const cut = (hex, from, to) => hex.slice(2 * from, to && 2 * to);
const masked = (hex, at, mask) => be(bytes(hex)[at] & mask, 1);
const forged = ({ id, key, frame, descriptorVersion }) =>
  altered({ id, key, frame, descriptorVersion }, "key");

/** The length of the MAC header that `frame` starts with, and the AAD and nonce flags that it gives. */
function headerOf(frame) {
  const [type, flags] = bytes(frame);
  const isData = (type & 0x0c) === 8;
  const isQos = isData && type >= 0x80;
  const end = isData && (flags & 3) === 3 ? 30 : 24;
  const tid = isQos ? masked(frame, end, 0x0f) : "00";
  return {
    length: end + (isQos ? 2 : 0) + (flags & 0x80 && (isQos || !isData) ? 4 : 0),
    nonceFlags: isData ? tid : "10",
    aad:
      masked(frame, 0, isData ? 0x8f : 0xff) +
      masked(frame, 1, isQos ? 0x47 : 0xc7) +
      `${cut(frame, 4, 22)}${masked(frame, 22, 0x0f)}00${cut(frame, 24, end)}${isQos ? `${tid}00` : ""}`,
  };
}

function ccmp(id, key, header, number, keyId, message) {
  const { nonceFlags, aad } = headerOf(header);
  const nonce = nonceFlags + cut(header, 10, 16) + be(number, 6);
  const sealed = opensslCcm.seal(ccmWith(key, nonce, aad), bytes(message)).toString("hex");
  const [ciphertext, tag] = [cut(sealed, 0, -8), cut(sealed, -8)];
  const pn = le(number, 6);
  const frame = `${header}${cut(pn, 0, 2)}00${be(0x20 + 0x40 * keyId, 1)}${cut(pn, 2)}${ciphertext}${tag}`;
  return { id, key, nonce, aad, message, ciphertext, tag, frame, packetNumber: be(number, 6) };
}

function acceptsCcmp(testCase) {
  const { key, frame } = testCase;
  const { length, nonceFlags, aad } = headerOf(frame);
  const pn = bytes(cut(frame, length, length + 2) + cut(frame, length + 4, length + 8)).readUIntLE(0, 6);
  const nonce = nonceFlags + cut(frame, 10, 16) + be(pn, 6);
  const message = opensslCcm.open(ccmWith(key, nonce, aad), bytes(cut(frame, length + 8)))?.toString("hex");
  return message !== undefined && pn > 0 && isAsMade(testCase, { nonce, aad, message, tag: cut(frame, -8) });
}

function ccmpCases(random) {
  const data = ccmp(
    "ieee-data",
    "c97c1f67ce371185514a8a19f2bdd52f",
    "0848c32c0fd2e128a57c5030f1844408abaea5b8fcba8033",
    0xb5039776e70c,
    0,
    "f8ba1a55d02f85ae967bb62fb6cda8eb7e78a050",
  );
  const deauthentication = ccmp(
    "ieee-deauthentication",
    "66ed21042f9f26d7115706e40414cf2e",
    "c04000000200000001000200000000000200000000006000",
    1,
    0,
    "0200",
  );
  const made = (id, frameControl, rest, number, keyId) =>
    ccmp(`generated-${id}`, random(16), frameControl + random(22) + rest, number, keyId, random(17));
  const { id, key, frame } = made("packet-number-0", "0841", "", 0, 0);
  return [
    // The MICs are the standard's, so a wrong reading of it here would not pass.
    { ...data, tag: "7845ce0b16f97623" },
    { ...deauthentication, tag: "cafd0409bb8bafef" },
    made("every-flag", "38fe", "", 2 ** 48 - 1, 3),
    made("qos", "8841", "0500", 2 ** 32, 0),
    made("qos-every-bit", "b87e", "ffff", 2 ** 16, 1),
    made("qos-ht-control", "88c1", `0300${random(4)}`, 7, 0),
    made("four-addresses", "0843", random(6), 8, 2),
    made("four-addresses-qos-ht-control", "88c3", `${random(6)}a601${random(4)}`, 9, 0),
    made("action-ht-control", "d0f8", random(4), 10, 0),
    { id, key, frame, valid: false },
    forged(data),
  ];
}

function bipInputOf(frame) {
  const aad = cut(frame, 0, 1) + masked(frame, 1, 0xc7) + cut(frame, 4, 22);
  return aad + cut(frame, headerOf(frame).length, -8) + "00".repeat(8);
}

function bip(id, key, start, keyId, ipn) {
  const unsigned = `${start}4c10${le(keyId, 2)}${le(ipn, 6)}`;
  const message = bipInputOf(unsigned + "00".repeat(8));
  const tag = cut(cmac(key, message), 0, 8);
  return { id, key, message, tag, frame: unsigned + tag, keyId, ipn };
}

function bipCases(random) {
  const start = "c0000000ffffffffffff02000000000002000000000009000200";
  const published = bip("ieee-deauthentication", "4ea9543e09cf2b1eca66ffc58bdecbcf", start, 4, 4);
  const made = (id, frameControl, length, keyId, ipn) =>
    bip(`generated-${id}`, random(16), `${frameControl}${random(2)}01${random(19 + length)}`, keyId, ipn);
  return [
    { ...published, tag: "48dfbfa7b8278872" },
    made("every-flag", "a038", 2, 5, 2 ** 48 - 1),
    made("action-ht-control", "d080", 4 + 21, 4, 2 ** 32),
    forged(published),
  ];
}

function eapolMic(key, version, message) {
  if (version === 3) return cmac(key, message);
  return cut(opensslHmac("sha1", key, bytes(message)), 0, 16);
}

const withMic = (frame, mic) => cut(frame, 0, 81) + mic + cut(frame, 97);

function eapolCases(random) {
  const made = (id, descriptorVersion, info, replayCounter, rsc, dataLength) => {
    const key = random(16);
    const message =
      `0203${be(95 + dataLength, 2)}02${be(info + descriptorVersion, 2)}0010${be(replayCounter, 8)}` +
      `${random(32)}${"00".repeat(16)}${le(rsc, 8)}${"00".repeat(24)}${be(dataLength, 2)}${random(dataLength)}`;
    const tag = eapolMic(key, descriptorVersion, message);
    const frame = withMic(message, tag);
    return { id: `generated-v${descriptorVersion}-${id}`, key, message, tag, frame, descriptorVersion };
  };
  return [2, 3].flatMap((version) => {
    const message2 = made("message-2", version, 0x0108, 0, 0, 22);
    const other =
      version === 2
        ? made("message-3", version, 0x13c8, 2 ** 32 + 1, 0x010203040506, 56)
        : made("request", version, 0x0f00, 2 ** 53 - 1, 0, 0);
    return [message2, other, forged(message2)];
  });
}

export default [
  {
    algorithm: "wpa2-ccmp",
    library: LIBRARY,
    sources: [IEEE, GENERATED, ALTERED],
    accepts: acceptsCcmp,
    cases: ccmpCases,
  },
  {
    algorithm: "wpa2-bip-cmac-128",
    library: LIBRARY,
    sources: [IEEE, GENERATED, ALTERED],
    accepts: ({ key, frame, tag = cut(frame, -8) }) => cmac(key, bipInputOf(frame)).startsWith(tag),
    cases: bipCases,
  },
  {
    algorithm: "wpa2-eapol-mic",
    library: LIBRARY,
    sources: [GENERATED, ALTERED],
    accepts: ({ key, frame, descriptorVersion }) =>
      eapolMic(key, descriptorVersion, withMic(frame, "00".repeat(16))) === cut(frame, 81, 97),
    cases: eapolCases,
  },
];
