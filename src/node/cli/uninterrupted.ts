import { setImmediate } from "node:timers/promises";
import { Failure } from "../failure.js";
import { onStopSignals } from "../signals.js";
import { note } from "./output.js";

/**
 * Runs a job that must not stop half-way. Before its first change it may call `stopIfAsked`, which throws after a
 * signal. A second signal ends the process all the same.
 */
export async function uninterrupted<Result>(
  job: (stopIfAsked: () => void) => Result | Promise<Result>,
): Promise<Result> {
  let isAsked = false;
  function stopIfAsked(): void {
    if (isAsked) throw new Failure("interrupted, and nothing was changed");
  }
  const release = onStopSignals(() => {
    isAsked = true;
    note("stopping as soon as nothing is left half done");
    release();
  });
  try {
    return await job(stopIfAsked);
  } finally {
    await setImmediate();
    release();
  }
}
