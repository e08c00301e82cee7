// Measured figures, for the manual.
import { readText, updateFile } from "../dist/node/build/files.js";

const cell = (value) => (typeof value === "number" ? value.toLocaleString("en") : (value ?? ""));
const row = (cells) => `| ${cells.map(cell).join(" | ")} |`;

/** A Markdown table, with all but its first column to the right. */
export const table = (head, rows) =>
  [row(head), row(head.map((_, i) => (i ? "--:" : "---"))), ...rows.map(row)].join("\n");

/** Replaces what a page has between `start` and the next `end`. A page that lacks either would keep old figures. */
export function fillBetween(page, start, end, text) {
  const old = readText(page);
  const from = old.indexOf(start);
  const to = old.indexOf(end, from);
  if (from < 0 || to < 0) throw new Error(`${page} must have "${start}", and after it "${end}"`);
  updateFile(page, `${old.slice(0, from)}${start}\n\n${text}\n\n${old.slice(to)}`);
}
