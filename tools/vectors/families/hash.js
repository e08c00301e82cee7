import { createHash } from "node:crypto";
import { answerFile } from "../answer-file.js";
import { ascii, expand, randomInput } from "../inputs.js";

const ABC = ascii("abc");
const TWO_SMALL_BLOCKS = ascii("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq");
const TWO_LARGE_BLOCKS = ascii(
  "abcdefghbcdefghicdefghijdefghijkefghijklfghijklmghijklmn" +
    "hijklmnoijklmnopjklmnopqklmnopqrlmnopqrsmnopqrstnopqrstu",
);

const NIST = { ids: "nist", name: "NIST's one-block and two-block examples for FIPS 180" };
const RFC_1321 = { ids: "rfc1321", name: "RFC 1321, appendix A.5" };

/** `published` is a list of `[message, digest]`. */
function hashFile(algorithm, blockSize, source, published) {
  // The longest message whose padding fits in its block.
  const fitting = blockSize - blockSize / 8 - 1;
  return answerFile({
    algorithm,
    library: "OpenSSL",
    field: "tag",
    compute: (testCase) => createHash(algorithm).update(expand(testCase)).digest("hex"),
    sources: [source],
    published: published.map(([message, tag], i) => ({ id: `${source.ids}-${i + 1}`, message, tag })),
    generated: (random) =>
      [0, fitting, fitting + 1, blockSize - 1, blockSize, blockSize + 1, 1000, 8200].map((length) => ({
        id: `len${length}`,
        ...randomInput(random, length),
      })),
  });
}

// prettier-ignore
export default [
  hashFile("md5", 64, RFC_1321, [
    ["", "d41d8cd98f00b204e9800998ecf8427e"],
    [ascii("a"), "0cc175b9c0f1b6a831c399e269772661"],
    [ABC, "900150983cd24fb0d6963f7d28e17f72"],
    [ascii("message digest"), "f96b697d7cb7938d525a2f31aaf161d0"],
    [ascii("abcdefghijklmnopqrstuvwxyz"), "c3fcd3d76192e4007dfb496cca67e13b"],
  ]),
  hashFile("sha1", 64, NIST, [
    [ABC, "a9993e364706816aba3e25717850c26c9cd0d89d"],
    [TWO_SMALL_BLOCKS, "84983e441c3bd26ebaae4aa1f95129e5e54670f1"],
  ]),
  hashFile("sha224", 64, NIST, [
    [ABC, "23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7"],
    [TWO_SMALL_BLOCKS, "75388b16512776cc5dba5da1fd890150b0c6455cb4f58b1952522525"],
  ]),
  hashFile("sha256", 64, NIST, [
    [ABC, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"],
    [TWO_SMALL_BLOCKS, "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1"],
  ]),
  hashFile("sha384", 128, NIST, [
    [ABC, "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7"],
    [TWO_LARGE_BLOCKS,
      "09330c33f71147e83d192fc782cd1b4753111b173b3b05d22fa08086e3b0f712fcc7c71a557e2db966c3e9fa91746039"],
  ]),
  hashFile("sha512", 128, NIST, [
    [ABC, "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a" +
      "2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f"],
    [TWO_LARGE_BLOCKS, "8e959b75dae313da8cf4f72814fc143f8f7779c6eb9f7fa17299aeadb6889018" +
      "501d289e4900f7e4331b99dec4b5433ac7d329eeb6dd26545e96e55b874be909"],
  ]),
];
