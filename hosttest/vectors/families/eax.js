import { Eax } from "motecrypt/aead/eax";
import { checkAead } from "../check-aead.js";

export default Object.freeze({
  "aes-eax": (testCase) =>
    checkAead(testCase, (key, tagLength) => new Eax(key, { tagLength, allowShortTag: tagLength < 4 })),
});
