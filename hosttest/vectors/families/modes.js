import { Cbc } from "motecrypt/mode/cbc";
import { Cfb } from "motecrypt/mode/cfb";
import { Ctr } from "motecrypt/mode/ctr";
import { Ofb } from "motecrypt/mode/ofb";
import { Xts } from "motecrypt/mode/xts";
import { checkMode } from "../check-mode.js";

const optional = (testCase, name, type) => (testCase.has(name) ? testCase.value(name, type) : undefined);

// ECB is with the cipher, in aes.js.
export default Object.freeze({
  "aes-cbc": (testCase) =>
    checkMode(testCase, (key) => new Cbc(key, { padding: optional(testCase, "padding", "string") })),
  "aes-cfb": (testCase) =>
    checkMode(testCase, (key) => new Cfb(key, { segmentLength: testCase.value("segmentBytes", "number") })),
  "aes-cfb8": (testCase) => checkMode(testCase, (key) => new Cfb(key, { segmentLength: 1 })),
  "aes-cfb128": (testCase) => checkMode(testCase, (key) => new Cfb(key)),
  "aes-ctr": (testCase) =>
    checkMode(
      testCase,
      (key) => new Ctr(key, { counterLength: optional(testCase, "counterBytes", "number") }),
    ),
  "aes-ofb": (testCase) => checkMode(testCase, (key) => new Ofb(key)),
  // The first example of IEEE 1619 has a key of zeros.
  "aes-xts": (testCase) => checkMode(testCase, (key) => new Xts(key, { allowEqualKeys: true })),
});
