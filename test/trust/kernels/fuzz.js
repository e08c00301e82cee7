// npm run fuzz:kernels -- SECONDS
import { spawnSync } from "node:child_process";
import { inCache } from "../../../dist/node/build/files.js";
import { prepareFuzzer } from "./build.js";

const [seconds, ...rest] = process.argv.slice(2);
if (!/^[1-9]\d{0,7}$/.test(seconds ?? "") || rest.length > 0) {
  console.error("usage: npm run fuzz:kernels -- SECONDS");
  process.exit(2);
}

// The corpus is kept, so each run goes on from the last.
const { command, args } = await prepareFuzzer(inCache("fuzz-kernels"));
const options = [`-max_total_time=${seconds}`, "-print_final_stats=1"];
const { status } = spawnSync(command, [...args, ...options], { stdio: "inherit" });
if (status !== 0) console.error(`To repeat a failure, give the file named above to ${command}`);
process.exitCode = status ?? 1;
