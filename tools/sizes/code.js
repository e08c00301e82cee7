// The machine code and constants that a manifest fragment's C adds to an ESP32-C3 firmware.
import path from "node:path";
import { buildBinary, ownUnits } from "../../dist/node/build/compiler.js";
import { readDeclarations } from "../../dist/node/build/declarations.js";
import { engineFlags, fetchEngine } from "../../dist/node/build/engine.js";
import { inCache, inPackage } from "../../dist/node/build/files.js";
import { MODDABLE_FLAGS, rv32Compiler } from "../../dist/node/build/rv32.js";
import { runTool } from "../../dist/node/build/tool.js";

const binutil = (name) => ({ ...rv32Compiler, command: rv32Compiler.command.replace(/gcc$/, name) });

/**
 * Links `sources` alone, keeping what `roots` reach. The engine, IDF and the C library, which every firmware has, are
 * left unresolved. Gives the bytes, and the names of the functions that were kept.
 */
export async function linkAlone(sources, roots) {
  if (sources.length === 0) return { bytes: 0, functions: [] };
  const includes = ["xs", "simulator/rv32/idf"].flatMap((folder) => ["-I", inPackage("native", folder)]);
  const file = await buildBinary(rv32Compiler, inCache("rv32"), {
    name: "fragment",
    description: `${path.basename(sources[0])} and ${sources.length - 1} more, to be measured`,
    units: ownUnits(sources, [...MODDABLE_FLAGS, ...includes, ...engineFlags(await fetchEngine())]),
    linkFlags: [
      ...["-nostdlib", "-Wl,--gc-sections,--unresolved-symbols=ignore-all,--no-warn-rwx-segments"],
      ...["-T", inPackage("tools", "sizes", "fragment.ld"), "-e", roots[0]],
      ...roots.map((root) => `-Wl,--require-defined=${root}`),
    ],
  });
  const [text, data] = (await runTool(binutil("size"), [file])).stdout.match(/\d+/g).map(Number);
  const symbols = (await runTool(binutil("nm"), ["--defined-only", file])).stdout;
  return { bytes: text + data, functions: [...symbols.matchAll(/ [tT] (\w+)/g)].map((match) => match[1]) };
}

export const cFunctionsOf = (declarations) =>
  declarations.flatMap((file) => readDeclarations(file).cFunctions);
