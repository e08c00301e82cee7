import { Cmac, cmacPrf128 } from "motecrypt/mac/cmac";
import { Camellia } from "../../ciphers/camellia.js";
import { TripleDes } from "../../ciphers/des.js";
import { Threefish } from "../../ciphers/threefish.js";
import { checkMac, checkMacFunction } from "../check-mac.js";

/** Checks CMAC over whatever `toKey` makes of a case's key bytes. */
export const checkCmac = (testCase, toKey) =>
  checkMac(testCase, (key, tagLength) => new Cmac(toKey(key), { tagLength, allowShortTag: tagLength < 4 }));

const threefish = (bits) => (key) => {
  if (8 * key.length !== bits) throw new RangeError(`a Threefish-${bits} key has ${bits / 8} bytes`);
  return new Threefish(key);
};

export default Object.freeze({
  "aes-cmac": (testCase) => checkCmac(testCase, (key) => key),
  "aes-cmac-prf-128": (testCase) => checkMacFunction(testCase, cmacPrf128),
  "camellia-cmac": (testCase) => checkCmac(testCase, (key) => new Camellia(key)),
  "tdes-cmac": (testCase) => checkCmac(testCase, (key) => new TripleDes(key)),
  "threefish256-cmac": (testCase) => checkCmac(testCase, threefish(256)),
  "threefish512-cmac": (testCase) => checkCmac(testCase, threefish(512)),
  "threefish1024-cmac": (testCase) => checkCmac(testCase, threefish(1024)),
});
