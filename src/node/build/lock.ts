import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function tryToTake(lock: string): boolean {
  try {
    // A symbolic link is made and given its content in one step.
    fs.symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  try {
    process.kill(Number(fs.readlinkSync(lock)), 0);
  } catch (error) {
    if (codeOf(error) === "ESRCH") fs.rmSync(lock, { force: true });
  }
  return false;
}

/** Makes processes take turns with a tool that writes its output in place. A dead owner's turn is over. */
export async function withLock<T>(lock: string, job: () => Promise<T>): Promise<T> {
  fs.mkdirSync(path.dirname(lock), { recursive: true });
  while (!tryToTake(lock)) await setTimeout(100);
  try {
    return await job();
  } finally {
    fs.unlinkSync(lock);
  }
}
