// The programs of this folder.
import fs from "node:fs";
import path from "node:path";
import { filesIn } from "../../../dist/node/build/files.js";
import { runTool } from "../../../dist/node/build/tool.js";
import { compile, here, kernelUnits, link, SANITIZERS, testUnits, TIER_FLAGS } from "../builds.js";
import { plant } from "../plant.js";

const SWEEP = here("kernels/sweep.c");
const TRIALS = [here("tiers.c"), ...filesIn(here("kernels"), ".c").filter((file) => file !== SWEEP)];
const LIBRARIES = [...TIER_FLAGS, "-lnettle", "-lcrypto", "-lsodium"];

const CHECKED = ["-O1", "-gline-tables-only", "-fno-omit-frame-pointer", ...SANITIZERS];
// Tracing comparisons would only slow the fuzzer, since no kernel compares its data.
const GUIDED = [...CHECKED, "-fsanitize=fuzzer-no-link", "-fno-sanitize-coverage=trace-cmp"];

/** The trials' own objects. They need no sanitizer, because their buffers come from its `malloc` all the same. */
const trialObjects = () => compile("gcc", testUnits(TRIALS, ["-O1"]));
const sweepObjects = () => compile("gcc", testUnits([SWEEP], ["-O1"]));

const checkedKernels = (bugs = []) => compile("clang", plant(kernelUnits(GUIDED), bugs));

/** The sweep over kernels that are compiled already. */
export async function buildSweep(kernels, { compiler = "gcc", flags = [] } = {}) {
  const own = [...(await trialObjects()), ...(await sweepObjects())];
  return link(compiler, "sweep", [...flags, ...kernels, ...own, ...LIBRARIES]);
}

export const buildCheckedSweep = async (bugs) =>
  buildSweep(await checkedKernels(bugs), { compiler: "clang", flags: SANITIZERS });

/** Writes our seeds in `folder`, and gives the fuzzer's path and the arguments that keep its files there too. */
export async function prepareFuzzer(folder, bugs) {
  const corpus = path.join(folder, "corpus");
  fs.mkdirSync(corpus, { recursive: true });
  await runTool({ command: await buildCheckedSweep() }, ["seeds", corpus]);
  const objects = [...(await checkedKernels(bugs)), ...(await trialObjects())];
  const command = await link("clang", "fuzzer", [
    "-fsanitize=fuzzer",
    ...SANITIZERS,
    ...objects,
    ...LIBRARIES,
  ]);
  return { command, args: [corpus, `-artifact_prefix=${folder}/`, "-max_len=1200", "-timeout=60"] };
}
