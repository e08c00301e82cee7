import assert from "node:assert/strict";
import { createCipheriv } from "node:crypto";
import { openAdvertisement } from "motecrypt/protocol/bthome";
import { join } from "../../../hosttest/contract/harness.js";
import { fromHex, seq } from "../../../hosttest/vectors/bytes.js";
import { frameTarget, KEY } from "./frames.js";
import { viewOf } from "./mutations.js";

const ADDRESS = seq(6, 1);

/** The device's information may say that its address follows. */
const payloadAt = (data) => (data[2] & 2 ? 9 : 3);

export const bthome = frameTarget({
  samples: [fromHex("d2fc4102ca0903bf1305000000"), fromHex("d2fc4706050403020102ca0905000000")],
  seal(plain) {
    const [start, payload, counter] = [
      plain.slice(0, payloadAt(plain)),
      plain.slice(payloadAt(plain), -4),
      plain.slice(-4),
    ];
    if (payload.length === 0) return undefined;
    const ccm = createCipheriv("aes-128-ccm", KEY, join(ADDRESS, start.subarray(0, 3), counter), {
      authTagLength: 4,
    });
    return join(start, ccm.update(payload), ccm.final(), counter, ccm.getAuthTag());
  },
  open: (data) => openAdvertisement(KEY, ADDRESS, data, 4),
  check({ counter, payload }, plain) {
    assert.deepEqual(
      [counter, payload],
      [viewOf(plain).readUInt32LE(plain.length - 4), plain.slice(payloadAt(plain), -4)],
    );
    assert.ok(counter > 4 && plain[0] === 0xd2 && plain[1] === 0xfc && (plain[2] & 0xe1) === 0x41);
  },
});
