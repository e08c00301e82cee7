import { fileURLToPath } from "node:url";
import { execute } from "./execute.js";
import type { Job } from "./job.js";

export function runOnNode(job: Job): Promise<number> {
  const launcher = fileURLToPath(new URL("node/launch.js", import.meta.url));
  return execute(job, process.execPath, [
    "--enable-source-maps",
    launcher,
    job.entry,
    ...job.resources.values(),
  ]);
}
