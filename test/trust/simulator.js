// The XS simulator, over some other build of the library.
import { spawnSync } from "node:child_process";
import { withScratch } from "../../dist/node/build/files.js";
import { buildSimulator } from "../../dist/node/build/simulator.js";
import { compileImage } from "../../dist/node/run/image.js";
import { collectResources } from "../../dist/node/run/job.js";
import { compile, link, simulatorParts } from "./builds.js";
import { plant } from "./plant.js";

/** How a program of hosttest/ ends if all went well. */
export const PASSED = /^[1-9]\d* passed, 0 failed$/m;

export async function simulatorBy(compiler, level, bugs = []) {
  const { library, host } = await simulatorParts(level);
  const objects = [...(await compile(compiler, plant(library, bugs))), ...(await compile("gcc", host))];
  return link("gcc", "simulator", [...objects, "-lm"]);
}

/** Lends the path of a program's image. */
export function withImage(entry, resources, use) {
  return withScratch(async (scratch) => {
    const job = { entry, resources: collectResources(resources) };
    return use(await compileImage(job, await buildSimulator(), scratch), scratch);
  });
}

export function outputOf(simulator, entry, { resources = [], env } = {}) {
  return withImage(entry, resources, (image) => {
    const options = { encoding: "utf8", env: { ...process.env, ...env } };
    const { stdout, stderr } = spawnSync(simulator, ["run", image], options);
    return stdout + stderr;
  });
}
