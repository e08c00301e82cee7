// Writes vectors/ from the files in families/. With --check it writes nothing, and fails if vectors/ differs.
// Nothing here may import motecrypt: every answer comes from a standard or from another library.
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { seededBytes } from "./inputs.js";

// The files run from a microcontroller's flash, and one case at a time must fit in its heap.
const LARGEST_FILE = 12 * 1024;
const LONGEST_LINE = 2000;
const FIELD_ORDER = [
  "id",
  "key",
  "nonce",
  "aad",
  "aadRepeat",
  "message",
  "messageRepeat",
  "ciphertext",
  "tag",
];

const families = new URL("families/", import.meta.url);
const vectors = new URL("../../vectors/", import.meta.url);

function formatCase(testCase) {
  const { valid, ...fields } = testCase;
  const order = Object.fromEntries(FIELD_ORDER.map((name) => [name, undefined]));
  return JSON.stringify({ ...order, ...fields, valid });
}

/**
 * The text of one file. A family describes it by:
 * - `algorithm`, its name;
 * - `sources`, a list of `{ids, name}`: the origin of the cases whose id starts with `ids`;
 * - `cases(random)`, where `random(n)` gives n seeded bytes in hex;
 * - `library` and `accepts(testCase)`: an independent library, and whether it finds a case valid.
 */
function build({ algorithm, sources, cases, library, accepts }) {
  const ids = new Set();
  const lines = cases(seededBytes(algorithm)).map((fields) => {
    const testCase = { valid: true, ...fields };
    const { id } = testCase;
    const line = formatCase(testCase);
    const refuse = (problem) => new Error(`${algorithm}, ${id}: ${problem}`);
    if (ids.has(id)) throw refuse("the id is used twice");
    if (!sources.some((source) => id.startsWith(source.ids))) throw refuse("no source covers the id");
    if (line.length > LONGEST_LINE) throw refuse(`the line is longer than ${LONGEST_LINE} bytes`);
    if (accepts(testCase) !== testCase.valid) throw refuse(`${library} disagrees`);
    ids.add(id);
    return line;
  });

  const sourceLines = sources.map((source) => JSON.stringify({ ...source, checkedWith: library }));
  const list = (name, items) => `"${name}":[\n${items.join(",\n")}\n]`;
  const text = `{\n"algorithm":"${algorithm}",\n${list("sources", sourceLines)},\n${list("cases", lines)}\n}\n`;
  if (text.length > LARGEST_FILE)
    throw new Error(`${algorithm}: ${text.length} bytes is over ${LARGEST_FILE}`);
  return text;
}

async function buildAll() {
  const files = new Map();
  for (const family of readdirSync(families).sort()) {
    for (const file of (await import(new URL(family, families))).default) {
      const name = `${file.algorithm}.json`;
      if (files.has(name)) throw new Error(`two families make ${name}`);
      files.set(name, build(file));
    }
  }
  return files;
}

function differences(files) {
  const differs = (url, text) => !existsSync(url) || readFileSync(url, "utf8") !== text;
  const changed = [...files.keys()].filter((name) => differs(new URL(name, vectors), files.get(name)));
  const strays = readdirSync(vectors).filter((name) => name.endsWith(".json") && !files.has(name));
  return [
    ...changed.map((name) => `vectors/${name} is not what the generator makes`),
    ...strays.map((name) => `vectors/${name} belongs to no family`),
  ];
}

try {
  const { values } = parseArgs({ options: { check: { type: "boolean" } } });
  const files = await buildAll();
  if (!values.check) for (const [name, text] of files) writeFileSync(new URL(name, vectors), text);
  const problems = differences(files);
  if (problems.length > 0) throw new Error(problems.join("\n"));
  console.log(`${files.size} vector files ${values.check ? "are up to date" : "written"}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
