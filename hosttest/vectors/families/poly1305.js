import { Poly1305Aes, poly1305 } from "motecrypt/mac/poly1305";
import { checkMac, checkMacFunction } from "../check-mac.js";

export default Object.freeze({
  poly1305: (testCase) => checkMacFunction(testCase, poly1305),
  "poly1305-aes"(testCase) {
    const r = testCase.bytes("key").subarray(16);
    const ignoresMessage = r.every((byte) => byte === 0);
    checkMac(testCase, (key) => new Poly1305Aes(key), { takesNonce: true, ignoresMessage });
  },
});
