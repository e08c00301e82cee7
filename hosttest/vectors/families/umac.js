import { Umac } from "motecrypt/mac/umac";
import { checkMac } from "../check-mac.js";

export default Object.freeze({
  umac: (testCase) =>
    checkMac(testCase, (key, tagLength) => new Umac(key, { tagLength }), { takesNonce: true }),
});
