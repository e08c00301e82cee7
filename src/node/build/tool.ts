import { spawn } from "node:child_process";
import path from "node:path";
import { Failure } from "../failure.js";

export interface Tool {
  readonly command: string;
  /** What to tell a user who does not have it. */
  readonly advice: string;
}

export interface ToolOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** What to call it if it fails. */
  readonly label?: string;
}

/** Runs a build tool, with no shell, and gives its output. If it fails, the output is in the error. */
export function runTool(
  { command, advice }: Tool,
  args: readonly string[],
  { label = path.basename(command), ...options }: ToolOptions = {},
): Promise<{ stdout: string; stderr: string }> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    let stdout = "";
    let stderr = "";
    child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
    child.on("error", (error: NodeJS.ErrnoException) => {
      reject(error.code === "ENOENT" ? new Failure(`${command} was not found. ${advice}`) : error);
    });
    child.on("close", (code) => {
      if (code === 0) resolve({ stdout, stderr });
      else reject(new Failure(`${label} failed:\n${stdout}${stderr}`.trimEnd()));
    });
  });
}

/** Says why the user is waiting. Standard output belongs to their program. */
export function progress(activity: string): void {
  process.stderr.write(`motecrypt: ${activity}\n`);
}
