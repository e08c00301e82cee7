import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { filesIn } from "../build/files.js";
import { Failure } from "../failure.js";

/** What a host is asked to run. */
export interface Job {
  /** The real path of the main module. */
  readonly entry: string;
  readonly portable: boolean;
  /** Each resource's path, by name, in order of name. */
  readonly resources: ReadonlyMap<string, string>;
  /** Takes the program's output, which otherwise goes to our own. */
  readonly onOutput?: ((chunk: Buffer) => void) | undefined;
}

/** Each path is a file, or a folder whose files are all taken, but for hidden ones. */
export function collectResources(paths: readonly string[]): Map<string, string> {
  const files = paths.flatMap((given) => {
    if (!fs.existsSync(given)) throw new Failure(`cannot find resource ${given}`);
    if (!fs.statSync(given).isDirectory()) return [given];
    return filesIn(given, "").filter(
      (file) => !path.basename(file).startsWith(".") && fs.statSync(file).isFile(),
    );
  });
  const resources = new Map<string, string>();
  for (const file of files) {
    const name = path.basename(file);
    const other = resources.get(name);
    if (other) throw new Failure(`two resources are named "${name}": ${other} and ${path.resolve(file)}`);
    resources.set(name, path.resolve(file));
  }
  return new Map([...resources].sort(([a], [b]) => (a < b ? -1 : 1)));
}

const STOP_SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

/** Runs a host's process on our own standard streams, and gives its exit code as a shell would. */
export function execute(
  job: Job,
  command: string,
  args: readonly string[],
  { stdin = "inherit" }: { stdin?: "inherit" | "ignore" } = {},
): Promise<number> {
  const env = job.portable ? { ...process.env, MOTECRYPT_PORTABLE: "1" } : process.env;
  const child = spawn(command, args, { env, stdio: [stdin, job.onOutput ? "pipe" : "inherit", "inherit"] });
  if (job.onOutput) child.stdout?.on("data", job.onOutput);
  // Were we to stop alone, a program in an endless loop would be left running.
  let forwarded: NodeJS.Signals | undefined;
  const forward = (signal: NodeJS.Signals) => child.kill((forwarded = signal));
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  return new Promise<number>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => {
      if (signal && signal !== "SIGPIPE" && !child.killed)
        process.stderr.write(`motecrypt: the program was ended by ${signal}\n`);
      // QEMU answers a signal by exiting with 0, which must not pass for success.
      const cause = signal ?? (code === 0 ? forwarded : undefined);
      resolve(cause ? 128 + os.constants.signals[cause] : (code ?? 1));
    });
  }).finally(() => {
    for (const signal of STOP_SIGNALS) process.off(signal, forward);
  });
}
