// Runs a program of this folder on the XS simulator under Memcheck.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { readText } from "../../../dist/node/build/files.js";
import { runTool } from "../../../dist/node/build/tool.js";
import { compile, driverUnits, here, link, simulatorParts, testUnits, TIER_FLAGS } from "../builds.js";
import { plant } from "../plant.js";
import { withImage } from "../simulator.js";
import { ADVICE } from "../tools.js";

const WRAPPED = ["equal", "padding_length", "hex_encode", "hex_decode", "op_readInteger", "op_orOfLast"];

// Valgrind names each block of code as it first runs it. Without chasing, every function starts a block.
const LIST_BLOCKS = ["--trace-flags=10000000", "--trace-notbelow=999999999", "--vex-guest-chase=no"];

async function build(compiler, level, bugs) {
  const { library, host } = await simulatorParts(level);
  const units = plant([...library, ...driverUnits([level])], bugs);
  const objects = await compile(compiler, units);

  const runner = host.find(({ source }) => source.endsWith("mote_runner.c"));
  const [marks, tiers] = testUnits([here("valgrind/marks.c"), here("tiers.c")], runner.flags);
  const extended = { ...runner, headers: marks.headers, flags: ["-I", here("valgrind"), ...runner.flags] };
  const rest = await compile("gcc", [...host.filter((unit) => unit !== runner), extended, marks, tiers]);

  const wraps = [...TIER_FLAGS, ...WRAPPED.map((name) => `-Wl,--wrap=mote_${name}`)];
  const program = await link("gcc", "marked-simulator", ["-no-pie", ...objects, ...rest, ...wraps, "-lm"]);
  return { program, objects, rest, files: units.map(({ source }) => path.basename(source)) };
}

const symbolsOf = (...files) =>
  execFileSync("readelf", ["-sW", ...files], { encoding: "utf8", maxBuffer: 1e8 });

/** Each `{file, name, start, end}` in a table of symbols. A file's local symbols follow its name. */
function functionsIn(symbols) {
  let file;
  return [...symbols.matchAll(/^ *\d+: (\w+) +(\w+) (FILE|FUNC) +(\w+) +\w+ +\w+ (.*)$/gm)].flatMap(
    ([, address, size, type, binding, name]) => {
      if (type === "FILE") file = name;
      const start = parseInt(address, 16);
      return type === "FUNC" ? { file, name, binding, start, end: start + Number(size) } : [];
    },
  );
}

/** The library's functions, where the linker put them. It leaves the global ones under no file's name. */
function libraryFunctions({ program, objects, rest, files }) {
  const linked = functionsIn(symbolsOf(program));
  const imported = new Set(symbolsOf(...objects, ...rest).match(/(?<= UND )\w+/g));
  return functionsIn(symbolsOf(...objects)).map(({ file, name, binding }) => {
    const namesakes = linked.filter((other) => other.name === name);
    const found = namesakes.find((other) => other.file === file) ?? namesakes.at(-1);
    if (!files.includes(file) || !found) throw new Error(`cannot place ${name} of ${file}`);
    // A global function keeps a copy of its own even if it is inlined wherever it is called. A cold part aborts.
    const isImported = imported.has(name) || imported.has(`__real_${name}`);
    return { ...found, file, isSpare: (binding === "GLOBAL" && !isImported) || name.endsWith(".cold") };
  });
}

/**
 * Gives the program's `lines`, Memcheck's `log`, the place of each of its `reports` as "FILE FUNCTION", and in
 * that form the library's functions that were `unreached`.
 */
export async function memcheck(entry, compiler, level, bugs = []) {
  const built = await build(compiler, level, bugs);
  const functions = libraryFunctions(built);
  return withImage(here("valgrind", entry), [], async (image, scratch) => {
    const logFile = path.join(scratch, "log");
    const options = [
      "-q",
      "--error-limit=no",
      "--num-callers=1",
      "--leak-check=no",
      `--log-file=${logFile}`,
      ...LIST_BLOCKS,
    ];
    const run = runTool({ command: "valgrind", advice: ADVICE }, [...options, built.program, "run", image]);
    const [outcome] = await Promise.allSettled([run]);
    const text = readText(logFile);
    const log = text.replace(/^==== SB .*\n/gm, "");
    if (outcome.reason) throw new Error(`${outcome.reason.message}\n${log}`);

    const addresses = (pattern) => new Set([...text.matchAll(pattern)].map(([, hex]) => parseInt(hex, 16)));
    const started = addresses(/^==== SB .*? 0x(\w+)/gm);
    const nameOf = ({ file, name }) => `${file} ${name}`;
    const placeOf = (at) => functions.filter(({ start, end }) => start <= at && at < end).map(nameOf)[0];
    return {
      lines: outcome.value.stdout.trimEnd().split("\n"),
      log,
      reports: [...addresses(/^==\d+== +at 0x(\w+)/gm)].map((at) => placeOf(at) ?? "outside the library"),
      unreached: functions.filter(({ start, isSpare }) => !isSpare && !started.has(start)).map(nameOf),
    };
  });
}
