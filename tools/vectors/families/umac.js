import { ascii, be, bytes, cycle, expand, randomInput } from "../inputs.js";
import { macFile } from "../mac-file.js";
import { compiledOracle, opensslAes } from "../oracles.js";

const nettleUmac = compiledOracle("umac.c", "nettle");
const TAG_LENGTHS = [4, 8, 12, 16];

const repeated = (text, count) => ({ messageRepeat: { hex: ascii(text), count } });

// prettier-ignore
const published = [
  ["empty", { message: "" }, "113145fb", "6e155fad26900be1", "32fedb100c79ad58f07ff764"],
  ["a3", { message: ascii("aaa") }, "3b91d102", "44b5cb542f220104", "185e4fe905cba7bd85e4c2dc"],
  ["a2^10", repeated("a", 2 ** 10), "599b350b", "26bf2f5d60118bd9", "7a54abe04af82d60fb298c3c"],
  ["a2^15", repeated("a", 2 ** 15), "58dcf532", "27f8ef643b0d118d", "7b136bd911e4b734286ef2be"],
  ["a2^20", repeated("a", 2 ** 20), "db6364d1", "a4477e87e9f55853", "f8acfa3ac31cfeea047f7b11"],
  ["a2^25-erratum", repeated("a", 2 ** 25), "85ee5cae", "faca46f856e9b45f", "a621c2457c0012e64f3fdae9"],
  ["a2^25-misprint", { ...repeated("a", 2 ** 25), valid: false }, "5109a660"],
  ["abc", { message: ascii("abc") }, "abf3a3a0", "d4d7b9f6bd4fbfcf", "883c3d4b97a61976ffcf2323"],
  ["abc500", repeated("abc", 500), "abeb3c8b", "d4cf26ddefd5c01a", "8824a260c53c66a36c9260a6"],
].flatMap(([id, fields, ...tags]) =>
  tags.map((tag) => ({
    id: `rfc4418-${id}-tag${tag.length / 2}`,
    key: ascii("abcdefghijklmnop"),
    nonce: ascii("bcdefghi"),
    ...fields,
    tag,
  })),
);

/**
 * A last chunk of 32 bytes whose L1-HASH, in the first iteration, is 2^64 - 2^33 + 257 + 2 * `half`.
 * POLY treats a word whose top 32 bits are all set specially (section 5.3.2), which chance would never test.
 */
function chunkWithLargeHash(key, half) {
  // Section 3.2.1: the first two blocks of KDF(K, 1).
  const counters = [1, 2].map((i) => be(1, 8) + be(i, 8));
  const nhKey = bytes(opensslAes("encrypt", "ecb", key, "", counters.join("")));
  // NH multiplies sums i and i + 4, and the chunk's length in bits is added to the total.
  const sums = [0xffffffff, 2, 0, 0, 0xffffffff, half, 0, 0];
  const chunk = Buffer.alloc(32);
  sums.forEach((sum, i) => chunk.writeUInt32LE((sum - nhKey.readUInt32BE(4 * i)) >>> 0, 4 * i));
  return chunk.toString("hex");
}

function generated(random) {
  const make = (id, length, tagLength, nonce = random(8)) => ({
    id: `${id}-tag${tagLength}`,
    key: random(16),
    nonce,
    ...randomInput(random, length),
    tagLength,
  });
  const marker = (id, prefixLength, half) => {
    const key = random(16);
    const messageRepeat = { hex: random(1), count: prefixLength, tail: chunkWithLargeHash(key, half) };
    return { id, key, nonce: random(8), messageRepeat, tagLength: 4 };
  };
  return [
    // Around NH's 32-byte step, the 1024-byte chunk, and the change from the 64-bit to the 128-bit POLY.
    ...[1, 31, 32, 33, 1023, 1024, 1025, 2048, 2049, 2 ** 24 + 1025, 2 ** 24, 2 ** 24 + 1].map((length, i) =>
      make(`len${length}`, length, cycle(TAG_LENGTHS, i + 2)),
    ),
    marker("poly64-marker", 1024, 2 ** 31),
    marker("poly64-largest-word", 1024, 2 ** 32 - 129),
    marker("poly128-marker", 2 ** 24, 2 ** 31),
    // For the two short tags, the nonce's last bits choose a part of the pad (section 3.3.1).
    ...["00", "01", "02", "03"].map((nonce) => make(`nonce-${nonce}`, 5, 4, nonce)),
    ...["fe", "ff"].map((last) => make(`nonce16-${last}`, 5, 8, random(15) + last)),
    make("nonce1", 5, 12, random(1)),
    make("nonce16", 5, 16, random(16)),
  ];
}

export default [
  macFile({
    algorithm: "umac",
    library: "Nettle",
    compute: (testCase, tagLength) => nettleUmac([testCase.key, testCase.nonce, tagLength], expand(testCase)),
    sources: [{ ids: "rfc4418", name: "RFC 4418, appendix, and its erratum 3507" }],
    published,
    generated,
  }),
];
