// The files that people give the command line.
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseDeviceList } from "../../../dist/node/cli/device-list.js";
import { parseKey } from "../../../dist/node/cli/hex-text.js";
import { Failure } from "../../../dist/node/failure.js";
import { edits, mutate } from "./mutations.js";

const TOKENS = [
  ..." \t\n\r,;|:-=#\"'{}[]0f7gxé\u00a0\ufeff",
  "0x",
  "\\x",
  "//",
  "/*",
  "*/",
  "id",
  ".0",
  "e9",
];

/** Edits of the text, which keep it text, and then of its bytes. */
const damage = {
  tokens: fc.array(fc.noBias(fc.tuple(fc.nat(), fc.constantFrom("", ...TOKENS), fc.nat(2))), {
    maxLength: 3,
  }),
  edits: fc.oneof(fc.constant([]), edits),
  encoding: fc.constantFrom("utf8", "utf16le"),
};

/** Gives what `parse` made of the file, or its `Failure`, and the file's text as far as it is ASCII. */
function parseDamaged(parse, valid, { tokens, edits, encoding }) {
  const text = tokens.reduce((text, [place, token, cut]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + token + text.slice(at + cut);
  }, valid);
  const file = mutate(Buffer.from(text, encoding), edits);
  const seen = {
    isIntact: text === valid && edits.length === 0,
    text: Buffer.from(file).toString("latin1").replaceAll("\0", ""),
  };
  try {
    return { ...seen, result: parse(file) };
  } catch (failure) {
    if (seen.isIntact || !(failure instanceof Failure)) throw failure;
    return { ...seen, failure };
  }
}

const KEY_LAYOUTS = [
  (pairs) => `${pairs.join("")}\n`,
  (pairs) => `AppKey: ${pairs.join(":").toUpperCase()}\r\n`,
  (pairs) => `# the master key\n${pairs.join(" ")}`,
  (pairs) => `static const uint8_t key[16] = { ${pairs.map((pair) => `0x${pair}`).join(", ")} }; /* AES */\n`,
  (pairs) => `"${pairs.map((pair) => `\\x${pair}`).join("")}"`,
];

export const keyFiles = {
  shape: {
    key: fc.noBias(fc.uint8Array({ minLength: 16, maxLength: 16 })),
    layout: fc.nat(KEY_LAYOUTS.length - 1),
    ...damage,
  },
  outcomes: ["intact", "accepted", "refused"],
  run({ key, layout, ...damage }, reach) {
    const pairs = Buffer.from(key).toString("hex").match(/../g);
    const { isIntact, text, result, failure } = parseDamaged(parseKey, KEY_LAYOUTS[layout](pairs), damage);
    if (failure) {
      const digits = failure.message.toLowerCase().replace(/0x|[^0-9a-f]/g, "");
      for (let at = 0; at + 4 <= pairs.length; at++)
        assert.ok(!digits.includes(pairs.slice(at, at + 4).join("")), "the message shows part of the key");
      return reach("refused");
    }
    if (isIntact) assert.deepEqual(result, key);
    // Nothing is made up: the bytes' digits are in the file, in order. C may leave out a leading zero.
    let at = 0;
    for (const digit of Array.from(result, (byte) => byte.toString(16)).join(""))
      assert.ok(
        (at = text.toLowerCase().indexOf(digit, at) + 1) > 0,
        "the key has a digit that the file lacks",
      );
    reach(isIntact ? "intact" : "accepted");
  },
};

const LIST_LAYOUTS = [
  (ids) => ids.join("\n"),
  (ids) => `device_id,suite\r\n${ids.map((id) => `${id},eax-8\r\n`).join("")}`,
  (ids) => `Fleet\nplace;Device ID\n${ids.map((id) => `"barn; north";0x${id.toString(16)}\n`).join("")}`,
  (ids) => `id\tnote\n${ids.map((id) => `="${id}"\tnew\n`).join("")}`,
];

export const deviceLists = {
  shape: {
    ids: fc.uniqueArray(fc.integer({ min: 0, max: 2 ** 32 - 1 }), { minLength: 1, maxLength: 4 }),
    layout: fc.nat(LIST_LAYOUTS.length - 1),
    ...damage,
  },
  outcomes: ["intact", "accepted", "refused"],
  run({ ids, layout, ...damage }, reach) {
    const { isIntact, text, result } = parseDamaged(parseDeviceList, LIST_LAYOUTS[layout](ids), damage);
    if (!result) return reach("refused");
    const found = result.map(({ deviceId }) => deviceId);
    if (isIntact) assert.deepEqual(found, ids);
    assert.ok(found.length > 0 && new Set(found).size === found.length, "a device is listed twice");
    // Quotation marks and invisible spaces may lie among an id's digits.
    const digits = text.toLowerCase().replace(/[^0-9a-f]/g, "");
    for (const id of found) {
      assert.ok(Number.isInteger(id) && id >= 0 && id < 2 ** 32);
      assert.ok(digits.includes(id) || digits.includes(id.toString(16)), `the file has no device ${id}`);
    }
    reach(isIntact ? "intact" : "accepted");
  },
};
