import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { fingerprint, inCache, readText, updateFile } from "../build/files.js";
import { Failure } from "../failure.js";
import type { Import } from "./transpile.js";

export interface Source {
  /** An ES2022 module. */
  readonly code: string;
  readonly imports: readonly Import[];
}

const transpilerVersion = fingerprint(
  (createRequire(import.meta.url)("typescript/package.json") as { version: string }).version,
  readText(fileURLToPath(new URL("transpile.js", import.meta.url))),
);

function fromJson(file: string, text: string): Source {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new Failure(`${file}: ${String(error)}`);
  }
  return { code: `export default ${text};`, imports: [] };
}

/** Reads a .ts, .js or .json file as a JavaScript module. */
export async function readSource(file: string): Promise<Source> {
  const text = readText(file).replace(/^\uFEFF/, "");
  if (file.endsWith(".json")) return fromJson(file, text);

  // A user's source may hold keys, so its cached copy is for their eyes only.
  const folder = inCache("sources");
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const cached = `${folder}/${fingerprint(transpilerVersion, file)}.json`;
  const digest = fingerprint(text);
  if (fs.existsSync(cached)) {
    const entry = JSON.parse(readText(cached)) as Source & { digest: string };
    if (entry.digest === digest) return entry;
  }

  const { findImports, transpile } = await import("./transpile.js");
  const code = file.endsWith(".ts") ? transpile(file, text) : text;
  const source = { code, imports: findImports("module.js", code) };
  updateFile(cached, JSON.stringify({ ...source, digest }));
  return source;
}
