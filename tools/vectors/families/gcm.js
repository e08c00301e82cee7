import { aeadFile, inputsOfShapes } from "../aead-file.js";
import { opensslGcm } from "../aead-oracles.js";
import { nonceForPreCounter } from "../gcm-nonce.js";

const zeros = (length) => "00".repeat(length);
const K = "feffe9928665731c6d6a8f9467308308";
const IV = "cafebabefacedbaddecaf888";
const LONG_IV =
  "9313225df88406e555909c5aff5269aa6a7a9538534f7da1e4c303d2a318a728" +
  "c3c0c95156809539fcf0e2429a6b525416aedbf5a0de6a57a637b39b";
const A = "feedfacedeadbeeffeedfacedeadbeefabaddad2";
const P =
  "d9313225f88406e5a55909c5aff5269a86a7a9531534f7da2e4c303d8a318a72" +
  "1c3c0c95956809532fcf0e2449a6b525b16aedf5aa0de657ba637b39";

// The number of the test case, then K, IV, A, P, C and T.
// prettier-ignore
const published = [
  [1, zeros(16), zeros(12), "", "", "", "58e2fccefa7e3061367f1d57a4e7455a"],
  [2, zeros(16), zeros(12), "", zeros(16), "0388dace60b6a392f328c2b971b2fe78", "ab6e47d42cec13bdf53a67b21257bddf"],
  [4, K, IV, A, P,
    "42831ec2217774244b7221b784d0d49ce3aa212f2c02a4e035c17e2329aca12e" +
    "21d514b25466931c7d8f6a5aac84aa051ba30b396a0aac973d58e091", "5bc94fbc3221a5db94fae95ae7121a47"],
  [5, K, IV.slice(0, 16), A, P,
    "61353b4c2806934a777ff51fa22a4755699b2a714fcdc6f83766e5f97b6c7423" +
    "73806900e49f24b22b097544d4896b424989b5e1ebac0f07c23f4598", "3612d2e79e3b0785561be14aaca2fccb"],
  [12, K + K.slice(0, 16), LONG_IV, A, P,
    "d27e88681ce3243c4830165a8fdcf9ff1de9a1d8e6b447ef6ef7b79828666e45" +
    "81e79012af34ddd9e2f037589b292db3e67c036745fa22e7e9b7373b", "dcf566ff291c25bbb8568fc3d376a6d9"],
  [16, K + K, IV, A, P,
    "522dc1f099567d07f47f37a32a84427d643a8cdcbfe5c0c97598a2bd2555d1aa" +
    "8cb08e48590dbb3da7b08b1056828838c5f61e6393ba7a0abcc9f662", "76fc6ece0f4e1768cddf8853bb2d551b"],
].map(([number, key, nonce, aad, message, ciphertext, tag]) =>
  ({ id: `paper-${number}`, key, nonce, aad, message, ciphertext, tag }));

// The lengths of the nonce, the header, the message and the tag.
// prettier-ignore
const SHAPES = [
  [12, 1, 15, 16], [12, 17, 0, 16], [1, 0, 1, 15], [11, 15, 16, 14], [13, 16, 17, 13], [16, 33, 31, 12],
  [17, 0, 32, 8], [128, 5, 33, 4], [12, 1025, 5, 16], [12, 5, 145, 16],
];

/** The 32-bit counter wraps before the first, second and third block of data, and must not carry further. */
const wraps = (random) =>
  ["ffffffff", "fffffffe", "fffffffd"].map((counter) => {
    const key = random(16);
    const nonce = nonceForPreCounter(key, random(12) + counter);
    return { id: `counter-${counter}`, key, nonce, aad: "", message: random(49), tagLength: 16 };
  });

export default [
  aeadFile({
    algorithm: "aes-gcm",
    oracle: opensslGcm,
    sources: [{ ids: "paper", name: "McGrew and Viega, The Galois/Counter Mode of Operation, test cases" }],
    published,
    inputs: (random) => [...inputsOfShapes(random, [16, 24, 32], SHAPES), ...wraps(random)],
  }),
];
