import { md5 } from "motecrypt/hash/md5";
import { sha1 } from "motecrypt/hash/sha1";
import { sha256 } from "motecrypt/hash/sha256";
import { sha384, sha512 } from "motecrypt/hash/sha512";
import { hkdf } from "motecrypt/kdf/hkdf";
import { pbkdf2 } from "motecrypt/kdf/pbkdf2";
import { Hmac } from "motecrypt/mac/hmac";
import { checkMac } from "../check-mac.js";
import { closing, expectBytes } from "../expect.js";

const checkHmac = (testCase, hash) =>
  checkMac(testCase, (key, tagLength) => new Hmac(hash, key, { tagLength }));

function checkHkdf(testCase, hash) {
  testCase.expectValid();
  const [key, salt, info, output] = ["key", "salt", "info", "output"].map((name) => testCase.bytes(name));
  expectBytes("hkdf", hkdf(hash, key, salt, info, output.length), output);
  if (testCase.has("prk"))
    closing(new Hmac(hash, salt), (hmac) =>
      expectBytes("the extraction", hmac.sign(key), testCase.bytes("prk")),
    );
}

function checkPbkdf2(testCase, hash) {
  testCase.expectValid();
  const [password, salt, output] = ["password", "salt", "output"].map((name) => testCase.bytes(name));
  const iterations = testCase.value("iterations", "number");
  expectBytes("pbkdf2", pbkdf2(hash, password, salt, iterations, output.length), output);
}

export default Object.freeze({
  "hkdf-sha256": (testCase) => checkHkdf(testCase, sha256),
  "hmac-md5": (testCase) => checkHmac(testCase, md5),
  "hmac-sha1": (testCase) => checkHmac(testCase, sha1),
  "hmac-sha256": (testCase) => checkHmac(testCase, sha256),
  "hmac-sha384": (testCase) => checkHmac(testCase, sha384),
  "hmac-sha512": (testCase) => checkHmac(testCase, sha512),
  "pbkdf2-sha1": (testCase) => checkPbkdf2(testCase, sha1),
  "pbkdf2-sha256": (testCase) => checkPbkdf2(testCase, sha256),
});
