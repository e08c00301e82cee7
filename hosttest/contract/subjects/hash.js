// SHA-2, SHA-1 and MD5 under their contract.
import { md5 } from "motecrypt/hash/md5";
import { sha1 } from "motecrypt/hash/sha1";
import { sha224, sha256 } from "motecrypt/hash/sha256";
import { sha384, sha512 } from "motecrypt/hash/sha512";
import { is, test } from "../harness.js";
import { hashContract } from "../hash.js";

export default function () {
  const hashes = [md5, sha1, sha224, sha256, sha384, sha512];
  for (const hash of hashes) hashContract({ name: hash.name, make: () => hash });

  test("the hashes have the names and block sizes of their standards", () =>
    is(
      hashes.map(({ name, blockSize }) => `${name} ${blockSize}`).join(", "),
      "MD5 64, SHA-1 64, SHA-224 64, SHA-256 64, SHA-384 128, SHA-512 128",
    ));
}
