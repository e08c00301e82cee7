// Offsets are those of IEEE 802.11, sections 9.2.3, 12.5.3, 12.5.4 and 12.7.2.
import assert from "node:assert/strict";
import { createCipheriv, createHmac } from "node:crypto";
import * as wpa from "motecrypt/protocol/wpa";
import { join } from "../../../hosttest/contract/harness.js";
import { fromHex, seq } from "../../../hosttest/vectors/bytes.js";
import { groupHeader, header, message3, rsne } from "../../../hosttest/wpa/samples.js";
import { cmac, frameTarget, KEY, unlessForged } from "./frames.js";
import { isSame, viewOf } from "./mutations.js";

/** A frame may be padded beyond the length that it states. */
const packetOf = (frame) => frame.slice(0, 4 + viewOf(frame).readUInt16BE(2));

export const eapol = frameTarget({
  samples: [2, 3].map((version) => wpa.writeEapolKey(KEY, message3(version))),
  seal(plain) {
    if (plain.length < 99) return undefined;
    const frame = plain.slice().fill(0, 81, 97);
    const packet = packetOf(frame);
    const mic = (frame[6] & 7) === 3 ? cmac(packet, 16) : createHmac("sha1", KEY).update(packet).digest();
    frame.set(mic.subarray(0, 16), 81);
    return frame;
  },
  covered: packetOf,
  peek: wpa.readUnverifiedEapolKey,
  open(frame) {
    const isAuthentic = wpa.verifyEapolMic(KEY, frame);
    const descriptorVersion = (frame[6] & 7) === 3 ? 3 : 2;
    const fields = wpa.openEapolKey(KEY, frame, {
      descriptorVersion,
      sender: "authenticator",
      lastReplayCounter: 4,
    });
    assert.ok(isAuthentic);
    return fields;
  },
  check(fields, plain) {
    const frame = viewOf(plain);
    assert.equal(BigInt(fields.replayCounter), frame.readBigUInt64BE(9));
    assert.ok(fields.replayCounter > 4 && fields.keyAck && fields.keyMic);
    assert.equal(frame.readUInt16BE(2), 95 + frame.readUInt16BE(97));
    assert.deepEqual([fields.keyNonce, fields.keyData], [plain.slice(17, 49), packetOf(plain).slice(99)]);
    assert.ok(fields.encryptedKeyData || fields.keyData.length === 0);
  },
});

const GTK = join(fromHex("dd16000fac010100"), seq(16, 1));
const IGTK = join(fromHex("dd1c000fac090400090000000000"), seq(16, 2));

export const keyData = frameTarget({
  samples: [join(rsne(), GTK, fromHex("dd00")), join(GTK, IGTK, fromHex("7f0401020304dd000000"))],
  seal(plain) {
    const padded = Buffer.concat([plain], Math.max(16, (plain.length + 7) & ~7));
    return join(createCipheriv("id-aes128-wrap", KEY, Buffer.alloc(8, 0xa6)).update(padded));
  },
  open: (wrapped) => wpa.unwrapKeyData(KEY, wrapped),
  check({ gtk, igtk, igtkKeyId, rsne, elements }, plain) {
    const padded = Buffer.concat([plain], plain.length + 16);
    for (const key of [gtk, igtk]) assert.ok(!key || ([16, 32].includes(key.length) && padded.includes(key)));
    assert.ok(!igtk || igtkKeyId === 4 || igtkKeyId === 5);
    for (const element of rsne ? [rsne, ...elements] : elements)
      assert.ok(element.length === 2 + element[1] && padded.includes(element));
    const inClear = unlessForged(() => wpa.readKeyData(plain));
    assert.ok(!(inClear && (gtk || igtk)), "a key was accepted in the clear");
  },
});

function headerLengthOf([type, flags]) {
  const isData = (type & 0x0c) === 8;
  const hasQos = isData && type & 0x80;
  return (
    24 +
    (isData && (flags & 3) === 3 ? 6 : 0) +
    (hasQos ? 2 : 0) +
    ((hasQos || !isData) && flags & 0x80 ? 4 : 0)
  );
}

/** Frame Control without Retry, Power Management and More Data, and the three addresses. */
const startOfAad = (frame) => join([frame[0], frame[1] & 0xc7], frame.subarray(4, 22));

/** The nonce and the AAD, for a frame that has its CCMP header. */
function ccmInputsOf(frame) {
  const at = headerLengthOf(frame);
  const isData = (frame[0] & 0x0c) === 8;
  const end = isData && (frame[1] & 3) === 3 ? 30 : 24;
  const qos = isData && frame[0] & 0x80 ? [frame[end] & 15, 0] : [];
  const aad = join(startOfAad(frame), [frame[22] & 15, 0], frame.subarray(24, end), qos);
  if (isData) aad[0] &= 0x8f;
  aad[1] = (aad[1] | 0x40) & (qos.length ? 0x7f : 0xff);
  const pn = [7, 6, 5, 4, 1, 0].map((index) => frame[at + index]);
  return { at, aad, pn, nonce: join([isData ? (qos[0] ?? 0) : 0x10], frame.subarray(10, 16), pn) };
}

export const ccmp = frameTarget({
  samples: [header("0841"), header("88c3", "020000000004050000000000"), header("c040")].map((start) =>
    join(start, fromHex("0500002000000000"), seq(12)),
  ),
  seal(plain) {
    const { at, aad, nonce } = ccmInputsOf(plain);
    if (plain.length <= at + 8) return undefined;
    const payload = plain.subarray(at + 8);
    const ccm = createCipheriv("aes-128-ccm", KEY, nonce, { authTagLength: 8 });
    ccm.setAAD(aad, { plaintextLength: payload.length });
    return join(plain.subarray(0, at + 8), ccm.update(payload), ccm.final(), ccm.getAuthTag());
  },
  covered(frame) {
    const { at, aad, nonce } = ccmInputsOf(frame);
    return join(aad, nonce, frame.subarray(at + 8));
  },
  peek: wpa.readUnverifiedCcmpHeader,
  open: (frame) => wpa.openCcmp(KEY, frame, 4),
  check({ packetNumber, payload, transmitterAddress, keyId }, plain) {
    const { at, pn } = ccmInputsOf(plain);
    assert.ok(packetNumber > 4 && plain[1] & 0x40 && plain[at + 3] & 0x20);
    assert.deepEqual(
      [packetNumber, payload, transmitterAddress, keyId],
      [Buffer.from(pn).readUIntBE(0, 6), plain.slice(at + 8), plain.slice(10, 16), plain[at + 3] >> 6],
    );
  },
});

const bipInputOf = (frame) => join(startOfAad(frame), frame.subarray(headerLengthOf(frame)));

export const bip = frameTarget({
  samples: [groupHeader(), groupHeader("c080", "00000000")].map((start) =>
    join(start, fromHex("07004c100400050000000000")),
  ),
  seal: (plain) => join(plain, cmac(join(bipInputOf(plain), new Uint8Array(8)), 8)),
  covered: bipInputOf,
  peek: wpa.readUnverifiedMme,
  open: (frame) => wpa.openBip(KEY, frame, 4),
  check({ ipn, keyId, payload }, plain) {
    const mme = viewOf(plain.subarray(-10));
    assert.deepEqual([mme[0], mme[1], mme.readUInt16LE(2), mme.readUIntLE(4, 6)], [76, 16, keyId, ipn]);
    assert.ok(ipn > 4 && (keyId === 4 || keyId === 5) && (plain[0] & 15) === 0 && plain[4] & 1);
    assert.ok(isSame(payload, plain.subarray(headerLengthOf(plain), -10)));
  },
});
