import { ascii, expand, randomInput } from "../inputs.js";
import { macFile } from "../mac-file.js";
import { compiledOracle, opensslMac } from "../oracles.js";

const nettlePoly1305Aes = compiledOracle("poly1305-aes.c", "nettle");

/** Sixteen bytes that start with `start` and go on with `fill`. */
const block = (start, fill = "00") => start.padEnd(32, fill);
const ZERO = block("");
const ONES = block("", "ff");

const IETF_KEY = "36e5f6b5c5e06070f0efca96227a863e";
const IETF_TEXT = ascii(
  "Any submission to the IETF intended by the Contributor for publication as all or part of an IETF " +
    "Internet-Draft or RFC and any statement made within the context of an IETF activity is considered an " +
    '"IETF Contribution". Such statements include oral statements in IETF sessions, as well as written and ' +
    "electronic communications made at any time or place, which are addressed to",
);
const JABBERWOCKY = ascii(
  "'Twas brillig, and the slithy toves\nDid gyre and gimble in the wabe:\n" +
    "All mimsy were the borogoves,\nAnd the mome raths outgrabe.",
);
const CARRY_KEY = block("010000000000000004") + ZERO;
const CARRY_TEXT = block("e33594d7505e43b9") + block("3394d7505e4379cd01") + ZERO;

// prettier-ignore
const rfc8439 = [
  ["2.5.2", "85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b",
    ascii("Cryptographic Forum Research Group"), "a8061dc1305136c6c22b8baf0c0127a9"],
  ["a.3-1", ZERO + ZERO, ZERO.repeat(4), ZERO],
  ["a.3-2", ZERO + IETF_KEY, IETF_TEXT, IETF_KEY],
  ["a.3-3", IETF_KEY + ZERO, IETF_TEXT, "f3477e7cd95417af89a6b8794c310cf0"],
  ["a.3-4", "1c9240a5eb55d38af333888604f6b5f0473917c1402b80099dca5cbc207075c0",
    JABBERWOCKY, "4541669a7eaaee61e708dc7cbcc5eb62"],
  ["a.3-5", block("02") + ZERO, ONES, block("03")],
  ["a.3-6", block("02") + ONES, block("02"), block("03")],
  ["a.3-7", block("01") + ZERO, ONES + block("f0", "ff") + block("11"), block("05")],
  ["a.3-8", block("01") + ZERO, ONES + block("fb", "fe") + block("", "01"), ZERO],
  ["a.3-9", block("02") + ZERO, block("fd", "ff"), block("fa", "ff")],
  ["a.3-10", CARRY_KEY, CARRY_TEXT + block("01"), block("140000000000000055")],
  ["a.3-11", CARRY_KEY, CARRY_TEXT, block("13")],
].map(([section, key, message, tag]) => ({ id: `rfc8439-${section}`, key, message, tag }));

// prettier-ignore
const paper = [
  ["ec074c835580741701425b623235add6", "851fc40c3467ac0be05cc20404f3f700", "fb447350c4e868c52ac3275cf9d4327e",
    "f3f6", "f4c633c3044fc145f84f335cb81953de"],
  ["75deaa25c09f208e1dc4ce6b5cad3fbf", "a0f3080000f46400d0c7e9076c834403", "61ee09218d29b0aaed7e154a2c5509cc",
    "", "dd3fab2251f11ac759f0887129cc2ee7"],
  ["6acb5f61a7176dd320c5c1eb2edcdc74", "48443d0bb0d21109c89a100b5ce2c208", "ae212a55399729595dea458bc621ff0e",
    "663cea190ffb83d89593f3f476b6bc24d7e679107ea26adb8caf6652d0656136", "0ee1c16bb73f0f4fd19881753c01cdbe"],
  ["e1a5668a4d5b66a5f68cc5424ed5982d", "12976a08c4426d0ce8a82407c4f48207", "9ae831e743978d3a23527c7128149e3a",
    "ab0812724a7f1e342742cbed374d94d136c6b8795d45b3819830f2c04491faf0" +
    "990c62e48b8018b2c3e4a0fa3134cb67fa83e158c994d961c4cb21095c1bf9", "5154ad0d2cb26e01274fc51148491f1b"],
].map(([k, r, nonce, message, tag], i) => ({ id: `paper-${i + 1}`, key: k + r, nonce, message, tag }));

const generated = (random) => [
  // The largest r and the largest blocks make the largest limbs and carries.
  ...[16, 255, 1024].map((count) => ({
    id: `ones-len${count}`,
    key: ONES + ONES,
    messageRepeat: { hex: "ff", count },
  })),
  ...[0, 1, 15, 16, 17, 31, 32, 33, 256, 257, 4097].map((length) => ({
    id: `len${length}`,
    key: random(32),
    ...randomInput(random, length),
  })),
];

export default [
  macFile({
    algorithm: "poly1305",
    library: "OpenSSL",
    compute: (testCase) => opensslMac("POLY1305", testCase.key, expand(testCase)),
    sources: [{ ids: "rfc8439", name: "RFC 8439, section 2.5.2 and appendix A.3" }],
    published: rfc8439,
    generated,
  }),
  macFile({
    algorithm: "poly1305-aes",
    library: "Nettle",
    compute: (testCase) => nettlePoly1305Aes([testCase.key, testCase.nonce], expand(testCase)),
    sources: [{ ids: "paper", name: "Bernstein, The Poly1305-AES message-authentication code, appendix B" }],
    published: paper,
    generated: (random) => generated(random).map((testCase) => ({ ...testCase, nonce: random(16) })),
  }),
];
