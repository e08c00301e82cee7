import { md5 } from "motecrypt/hash/md5";
import { sha1 } from "motecrypt/hash/sha1";
import { sha224, sha256 } from "motecrypt/hash/sha256";
import { sha384, sha512 } from "motecrypt/hash/sha512";
import { feed } from "../case.js";
import { closing, expectBytes } from "../expect.js";

/** A case's `tag` is the digest. */
export function checkHash(testCase, hash) {
  testCase.expectValid();
  const [message, digest] = [testCase.input("message"), testCase.bytes("tag")];
  closing(hash.start(), (stream) => expectBytes("a stream's finish", feed(stream, message).finish(), digest));
  if (message.whole) expectBytes("digest", hash.digest(message.whole), digest);
}

export default Object.freeze({
  md5: (testCase) => checkHash(testCase, md5),
  sha1: (testCase) => checkHash(testCase, sha1),
  sha224: (testCase) => checkHash(testCase, sha224),
  sha256: (testCase) => checkHash(testCase, sha256),
  sha384: (testCase) => checkHash(testCase, sha384),
  sha512: (testCase) => checkHash(testCase, sha512),
});
