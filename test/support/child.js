// Watching a child process.
import { once } from "node:events";
import { vi } from "vitest";

/** Gives `stdout` and `stderr`, which grow as it runs, and the promise `ended` of its `code` or its signal. */
export function watch(child) {
  const job = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name]?.setEncoding("utf8").on("data", (text) => (job[name] += text));
  job.ended = once(child, "close").then(([code, signal]) => (job.code = code ?? signal));
  return job;
}

export const until = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 10 });

/** The whole lines, as JSON. A process that is killed, or still runs, may leave half of one. */
export const jsonLines = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
