import { withScratch } from "../build/files.js";
import { buildSimulator } from "../build/simulator.js";
import { execute } from "./execute.js";
import { compileImage } from "./image.js";
import type { Job } from "./job.js";

export async function runOnXs(job: Job): Promise<number> {
  const simulator = await buildSimulator();
  return withScratch(async (scratch) =>
    execute(job, simulator, ["run", await compileImage(job, simulator, scratch)]),
  );
}
