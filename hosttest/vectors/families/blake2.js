import { Blake2b } from "motecrypt/hash/blake2b";
import { Blake2s } from "motecrypt/hash/blake2s";
import { checkMac } from "../check-mac.js";
import { closing } from "../expect.js";
import { checkHash } from "./hash.js";

/** An empty key is none. */
function checkBlake2(testCase, Blake2) {
  const optional = (name) => (testCase.has(name) ? testCase.bytes(name) : undefined);
  const create = (key, digestLength) =>
    new Blake2({
      key,
      digestLength,
      allowShortTag: key.length > 0 && digestLength < 4,
      salt: optional("salt"),
      personalization: optional("personalization"),
      tree: testCase.has("tree") ? testCase.value("tree", "object") : undefined,
    });
  const key = testCase.bytes("key");
  if (key.length > 0) checkMac(testCase, create);
  if (key.length === 0 || testCase.valid)
    closing(create(key, testCase.bytes("tag").length), (hash) => checkHash(testCase, hash));
}

export default Object.freeze({
  blake2b: (testCase) => checkBlake2(testCase, Blake2b),
  blake2s: (testCase) => checkBlake2(testCase, Blake2s),
});
