import { ascii, bytes, cycle, expand, randomInput } from "../inputs.js";
import { macFile } from "../mac-file.js";
import { referenceMd5Mac, referenceXmacc } from "../md5-macs-reference.js";

const library = "this project's test reference";
const sources = [{ ids: "cryptopp", name: "Answers published with Crypto++ 5.2.1" }];
const KEY = "00112233445566778899aabbccddeeff";
const LENGTHS = [0, 55, 56, 64, 1000, 8200, 65];
const COUNTERS = ["00000001", "7fffffff", "80000000", "ffffffff"];

export default [
  macFile({
    algorithm: "md5mac",
    library,
    sources,
    compute: (testCase) => referenceMd5Mac(bytes(testCase.key), expand(testCase)).toString("hex"),
    published: [
      { id: "cryptopp-empty", key: KEY, message: "", tag: "1f1ef2375cc0e0844f98e7e811a34da8" },
      { id: "cryptopp-abc", key: KEY, message: ascii("abc"), tag: "e8013c11f7209d1328c0caa04fd012a6" },
    ],
    generated: (random) =>
      LENGTHS.map((length, i) => ({
        id: `len${length}`,
        key: random(16),
        ...randomInput(random, length),
        tagLength: cycle([16, 16, 8], i),
      })),
  }),
  macFile({
    algorithm: "xmacc-md5",
    library,
    sources,
    compute(testCase) {
      const counter = parseInt(testCase.nonce, 16);
      return referenceXmacc("md5", bytes(testCase.key), counter, expand(testCase)).toString("hex");
    },
    published: [
      ["empty", "", "ccddef00fa8954928632da2a3f29c552a00d0513"],
      ["abc", ascii("abc"), "ccddef025e012e2e4bc38362c2f4e6181c44afca"],
    ].map(([name, message, tag]) => ({
      id: `cryptopp-${name}`,
      key: KEY.slice(0, 24),
      nonce: tag.slice(0, 8),
      message,
      tag,
    })),
    generated: (random) =>
      LENGTHS.map((length, i) => ({
        id: `len${length}`,
        key: random(12),
        nonce: cycle(COUNTERS, i),
        ...randomInput(random, length),
        tagLength: cycle([20, 20, 12], i),
      })),
  }),
];
