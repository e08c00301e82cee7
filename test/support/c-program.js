import fs from "node:fs";
import path from "node:path";
import { buildBinary, desktopCompiler, extraFlags, ownUnits } from "../../dist/node/build/compiler.js";
import { fingerprint, inCache, inPackage, readText } from "../../dist/node/build/files.js";

/** The files that `source` includes by a path from its own folder. Many tests include the C file that they test. */
const includedBy = (source) =>
  Array.from(readText(source).matchAll(/^#include "(.+)"/gm), ([, name]) =>
    path.resolve(path.dirname(source), name),
  ).filter((file) => fs.existsSync(file));

/** Builds a program, and gives its path. `sources` are paths in the package, of which the first has `main`. */
export function buildProgram(sources, { compiler = desktopCompiler(), flags = [], linkFlags = [] } = {}) {
  const [main, ...others] = ownUnits(
    sources.map((source) => inPackage(source)),
    flags,
  );
  const headers = fingerprint(main.headers, includedBy(main.source).map(readText));
  return buildBinary(compiler, inCache("tests"), {
    name: path.parse(main.source).name,
    description: sources[0],
    units: [{ ...main, headers }, ...others],
    linkFlags: [...extraFlags(), ...linkFlags],
  });
}
