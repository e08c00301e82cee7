import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { filesIn, fingerprint, inPackage, makeOnce, readText } from "./files.js";
import { progress, runTool, type Tool } from "./tool.js";

export interface Compiler extends Tool {
  /** Given to every compilation and link. */
  readonly flags: readonly string[];
}

export interface Unit {
  readonly source: string;
  readonly flags: readonly string[];
  /** A fingerprint of every header that the source might include. */
  readonly headers: string;
}

export interface Binary {
  readonly name: string;
  /** For the progress line. */
  readonly description: string;
  readonly units: readonly Unit[];
  readonly linkFlags: readonly string[];
}

function wordsOf(variable: string): string[] {
  return process.env[variable]?.match(/\S+/g) ?? [];
}

export function desktopCompiler(): Compiler {
  const [command = "cc", ...flags] = wordsOf("CC");
  const advice =
    "Install a C compiler (build-essential on Debian, Xcode's tools on macOS), or name one in CC.";
  return { command, flags, advice };
}

/** The user's additions for our own C. They reach the link too, which sanitizers need. */
export function extraFlags(): string[] {
  return wordsOf("MOTECRYPT_CFLAGS");
}

/** The C files in folders of native/. */
export function nativeSources(...folders: string[]): string[] {
  return folders.flatMap((folder) => filesIn(inPackage("native", folder), ".c"));
}

/** How our own C is compiled. Headers outside native/ must be reached by paths that change when they do. */
export function ownUnits(sources: readonly string[], flags: readonly string[]): Unit[] {
  const headers = fingerprint(filesIn(inPackage("native"), ".h", { recursive: true }).map(readText));
  const base = ["-std=gnu99", "-O2", "-Wall", "-Wextra", "-fvisibility=hidden"];
  return sources.map((source) => ({ source, headers, flags: [...base, ...flags, ...extraFlags()] }));
}

async function inParallel<T>(items: readonly T[], job: (item: T) => Promise<unknown>): Promise<void> {
  const waiting = [...items];
  const work = async () => {
    for (let item; (item = waiting.shift());) await job(item);
  };
  try {
    await Promise.all(Array.from({ length: os.availableParallelism() }, work));
  } finally {
    waiting.length = 0;
  }
}

async function runCompiler(compiler: Compiler, args: readonly string[]): Promise<void> {
  process.stderr.write((await runTool(compiler, [...compiler.flags, ...args])).stderr);
}

function identityOf(compiler: Compiler): unknown {
  return [compiler.command, compiler.flags, process.platform, process.arch];
}

function objectOf(compiler: Compiler, folder: string, unit: Unit): string {
  // Where the package lies is left out, so that all its copies share one compiled engine.
  const words = [unit.source, ...unit.flags].map((word) => word.replace(inPackage(), ""));
  const key = fingerprint(identityOf(compiler), words, unit.headers, readText(unit.source));
  return path.join(folder, "objects", `${path.parse(unit.source).name}-${key}.o`);
}

/** Compiles whatever `folder` does not hold yet, and gives each unit's object file. */
export async function buildObjects(
  compiler: Compiler,
  folder: string,
  units: readonly Unit[],
): Promise<string[]> {
  const jobs = units.map((unit) => ({ ...unit, object: objectOf(compiler, folder, unit) }));
  // Longest first, so that no core is left with a big file at the end.
  const ordered = [...jobs].sort((a, b) => fs.statSync(b.source).size - fs.statSync(a.source).size);
  await inParallel(ordered, ({ source, flags, object }) =>
    makeOnce(object, (draft) => runCompiler(compiler, [...flags, "-c", source, "-o", draft])),
  );
  return jobs.map(({ object }) => object);
}

/** Compiles and links whatever `folder` does not hold yet, and gives the binary's path. */
export function buildBinary(compiler: Compiler, folder: string, binary: Binary): Promise<string> {
  const link = [...binary.units.map((unit) => objectOf(compiler, folder, unit)), ...binary.linkFlags];
  const file = path.join(folder, `${binary.name}-${fingerprint(identityOf(compiler), link)}`);
  return makeOnce(file, async (output) => {
    progress(`building ${binary.description}`);
    await buildObjects(compiler, folder, binary.units);
    await runCompiler(compiler, [...link, "-o", output]);
  });
}
