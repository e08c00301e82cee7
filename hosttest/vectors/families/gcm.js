import { Gcm } from "motecrypt/aead/gcm";
import { checkAead } from "../check-aead.js";

export default Object.freeze({
  "aes-gcm": (testCase) => checkAead(testCase, (key, tagLength) => new Gcm(key, { tagLength })),
});
