// The code blocks of a Markdown page. docs/architecture.md says how they are marked.
import { inPackage, readText } from "../../dist/node/build/files.js";

const BLOCK = /^(?: *<!-- sample: ((?:(?!-->)[^])*?)\s*-->\n)?( *)(`{3,}|~{3,}) *(\w*).*\n([^]*?)^\2\3$/gm;
const PLACE = "// the sample";
/** How a block is checked if it has no mark. A shell block must have one, as it could do anything. */
const USUAL = {
  ts: "xs",
  js: "xs",
  json: "json",
  csv: "prose",
  text: "prose",
  mermaid: "prose",
  "": "prose",
};

/** Each has its `line`, `language`, `how` it is checked, the visible `code`, and the `program` with its hidden part. */
export function parseSamples(text) {
  const samples = [...text.matchAll(BLOCK)].map(({ 1: mark, 2: indent, 4: language, 5: body, index }) => {
    const [how = USUAL[language] ?? "unmarked", ...hidden] = mark?.split("\n") ?? [];
    const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const [before, after = ""] = hidden.join("\n").split(PLACE);
    const line = text.slice(0, index).split("\n").length;
    return { line, language, how, code, program: `${before}\n${code}${after}\n` };
  });
  if (/^ *(```|~~~|<!-- sample:)/m.test(text.replace(BLOCK, "")))
    throw new Error("a code block is not closed, or a mark is not just above one");
  return samples.filter(({ how }) => how !== "prose");
}

export const samplesOf = (page) => parseSamples(readText(inPackage(page)));

export const isShell = ({ how }) => how === "sh" || how === "server";
