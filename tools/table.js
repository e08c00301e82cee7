const cell = (value) => (typeof value === "number" ? value.toLocaleString("en") : (value ?? ""));
const row = (cells) => `| ${cells.map(cell).join(" | ")} |`;

/** A Markdown table, with all but its first column to the right. */
export const table = (head, rows) =>
  [row(head), row(head.map((_, i) => (i ? "--:" : "---"))), ...rows.map(row)].join("\n");
