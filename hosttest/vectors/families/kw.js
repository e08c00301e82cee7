import { KeyWrap, KeyWrapPadded } from "motecrypt/wrap/kw";
import { checkWrap } from "../check-wrap.js";

export default Object.freeze({
  "aes-kw": (testCase) => checkWrap(testCase, (kek) => new KeyWrap(kek)),
  "aes-kwp": (testCase) => checkWrap(testCase, (kek) => new KeyWrapPadded(kek)),
});
