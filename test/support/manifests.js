import fs from "node:fs";
import path from "node:path";
import { readText } from "../../dist/node/build/files.js";

/** The paths that a manifest and those that it includes name, for any platform, and that do not exist. */
export function missingFrom(file) {
  const manifest = JSON.parse(readText(file));
  const resolve = (entries) =>
    entries
      .flat()
      .filter((entry) => !entry.startsWith("$"))
      .map((entry) => path.resolve(path.dirname(file), entry.replace(/\*$/, "")));
  const isMissing = (entry) =>
    !["", ".ts", ".js", ".c", ".h"].some((ending) => fs.existsSync(entry + ending));
  return [manifest, ...Object.values(manifest.platforms ?? {})].flatMap(({ include = [], modules = {} }) => [
    ...resolve([include]).flatMap(missingFrom),
    ...resolve(Object.values(modules)).filter(isMissing),
  ]);
}
