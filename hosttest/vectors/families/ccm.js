import { Ccm } from "motecrypt/aead/ccm";
import { checkAead } from "../check-aead.js";

export default Object.freeze({
  "aes-ccm": (testCase) =>
    checkAead(testCase, (key, tagLength) => new Ccm(key, { tagLength }), { needsLengths: true }),
});
