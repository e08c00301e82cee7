import { CbcMac } from "motecrypt/legacy/cbc-mac";
import { Dmac } from "motecrypt/mac/dmac";
import { Des } from "../../ciphers/des.js";
import { checkMac } from "../check-mac.js";

/** The case's cipher as a factory, which AES does not need. */
function cipherOf(testCase) {
  const name = testCase.value("cipher", "string");
  if (name !== "aes" && name !== "des") throw new Error(`unhandled cipher "${name}"`);
  return name === "des" ? (key) => new Des(key) : undefined;
}

export default Object.freeze({
  "cbc-mac"(testCase) {
    const cipher = cipherOf(testCase);
    const padding = testCase.value("padding", "string");
    const iv = testCase.has("nonce") ? testCase.bytes("nonce") : undefined;
    const create = (key, tagLength) => new CbcMac(cipher?.(key) ?? key, { tagLength, iv, padding });
    // Padding with zeros hides the zero byte by which checkMac lengthens a message.
    checkMac(testCase, create, { ignoresMessage: padding === "zero" });
  },
  dmac: (testCase) =>
    checkMac(testCase, (key, tagLength) => new Dmac(key, { tagLength, cipher: cipherOf(testCase) })),
});
