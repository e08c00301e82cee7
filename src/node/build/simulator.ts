import path from "node:path";
import { buildBinary, desktopCompiler, extraFlags, nativeSources, ownUnits, type Unit } from "./compiler.js";
import { libraryDeclarations, readDeclarations } from "./declarations.js";
import { engineFlags, engineUnits, fetchEngine } from "./engine.js";
import { filesIn, fingerprint, inCache, inPackage, updateFile } from "./files.js";

/** Writes the runner's table of `@` functions, and returns the folder to include. */
function writeHostList(): string {
  const builtIn = filesIn(inPackage("native", "simulator"), ".js").map(readDeclarations);
  const lines = [...libraryDeclarations(), ...builtIn].flatMap(({ cFunctions, destructors }) =>
    cFunctions.map(
      (name) => `MOTE_EACH_${destructors.includes(name) ? "DESTRUCTOR" : "FUNCTION"}(${name})\n`,
    ),
  );
  const list = [...new Set(lines)].join("");
  const folder = inCache("simulator", `include-${fingerprint(list)}`);
  updateFile(path.join(folder, "mote_host_list.h"), list);
  return folder;
}

/** The engine, the library and the runner, with the folders of native/ that make one target of them. */
function simulatorUnits(engine: string, folders: readonly string[], flags: readonly string[]): Unit[] {
  const sources = nativeSources("kernels", "binding", "xs", "simulator", ...folders);
  const includes = ["-I", inPackage("native", "xs"), "-I", writeHostList(), ...engineFlags(engine)];
  return [...engineUnits(engine, flags), ...ownUnits(sources, [...flags, ...includes])];
}

/** Gives the desktop program that compiles and runs images. It is rebuilt when any of its C changes. */
export async function buildSimulator(): Promise<string> {
  const engine = await fetchEngine();
  return buildBinary(desktopCompiler(), inCache("simulator"), {
    name: "simulator",
    description: "the XS simulator",
    units: simulatorUnits(engine, ["desktop", "simulator/desktop"], ["-O2"]),
    linkFlags: ["-lm", ...extraFlags()],
  });
}
