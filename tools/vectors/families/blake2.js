import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ascii, expand, randomInput, sequence } from "../inputs.js";
import { macFile } from "../mac-file.js";

const script = fileURLToPath(new URL("../oracles/blake2.py", import.meta.url));

/** The digest of each case, which has a `digestLength` in place of a tag. Python is slow to start, hence the list. */
export function pythonBlake2(algorithm, cases) {
  const input = JSON.stringify(cases.map((each) => ({ ...each, message: expand(each).toString("hex") })));
  return execFileSync("python3", ["-IS", script, algorithm], { input, encoding: "utf8" }).trim().split("\n");
}

function generated(random, width, maxOffset) {
  const [block, quarter] = [2 * width, width / 4];
  const leaf = { fanout: 2, maxDepth: 2, leafLength: 4096, innerLength: width };
  const most = { fanout: 255, maxDepth: 255, leafLength: 2 ** 32 - 1, nodeOffset: maxOffset, nodeDepth: 255 };
  const distinct = {
    fanout: 0,
    maxDepth: 9,
    leafLength: 0x01020304,
    nodeOffset: 0x0a0b0c0d0e0f,
    nodeDepth: 3,
  };
  // A name, the lengths of the key, the message and the digest, and any other parameters.
  return [
    ...[0, 1, block - 1, block, block + 1, 2 * block, 5000].map((length) => ["plain", 0, length, width]),
    ["plain", 0, 3, 1],
    ["plain", 0, 3, 20],
    ["salt", 0, 3, width, { salt: random(quarter) }],
    ["personalization", 0, 3, width, { personalization: random(quarter) }],
    ["both-short", 16, 3, 16, { salt: random(3), personalization: random(quarter - 1) }],
    ["leaf", 0, 40, width, { tree: leaf }],
    ["last-leaf", 0, block + 1, width, { tree: { ...leaf, nodeOffset: 1, lastNode: true } }],
    ["root", 16, 0, 16, { tree: { ...leaf, nodeDepth: 1, lastNode: true } }],
    ["largest-tree", 0, 3, 16, { tree: { ...most, innerLength: width } }],
    ["distinct-tree", 0, 3, 16, { tree: { ...distinct, innerLength: 17 } }],
    ...[block, block + 1, 2 * block].map((length) => ["keyed", width, length, width]),
    ["keyed", 1, 0, 2],
    ["keyed", 17, 9, 16],
  ].map(([name, key, length, tagLength, others]) => ({
    id: `${name}-key${key}-len${length}-tag${tagLength}`,
    key: random(key),
    ...others,
    ...randomInput(random, length),
    tagLength,
  }));
}

const file = (algorithm, width, maxOffset, abc, keyed) =>
  macFile({
    algorithm,
    library: "Python's hashlib",
    compute: (inputs, digestLength) => pythonBlake2(algorithm, [{ ...inputs, digestLength }])[0],
    sources: [
      { ids: "rfc7693", name: "RFC 7693, appendices A and B" },
      { ids: "authors", name: "The BLAKE2 authors' known answers" },
    ],
    published: [
      { id: "rfc7693-abc", key: "", message: ascii("abc"), tag: abc },
      { id: "authors-keyed-len0", key: sequence(width), message: "", tag: keyed },
    ],
    generated: (random) => generated(random, width, maxOffset),
  });

export default [
  file(
    "blake2b",
    64,
    2 ** 53 - 1,
    "ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d1" +
      "7d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923",
    "10ebb67700b1868efb4417987acf4690ae9d972fb7a590c2f02871799aaa4786" +
      "b5e996e8f0f4eb981fc214b005f42d2ff4233499391653df7aefcbc13fc51568",
  ),
  file(
    "blake2s",
    32,
    2 ** 48 - 1,
    "508c5e8c327c14e2e1a72ba34eeb452f37458b209ed63a294d999b4c86675982",
    "48a8997da407876b3d79c0d92325ad3b89cbb754d86ab71aee047ad345fd2c49",
  ),
];
