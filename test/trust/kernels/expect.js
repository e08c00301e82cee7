import { expect } from "vitest";
import { runTool } from "../../../dist/node/build/tool.js";

/** Runs the sweep. A tier that this processor lacks is noted in the test's report. */
export async function expectSweepToPass(sweep, rounds, annotate) {
  const { stdout } = await runTool({ command: sweep }, [String(rounds)]);
  expect(stdout).toMatch(/^portable: \d{4,}\nesp32: \d{4,}\n/);
  for (const tier of stdout.match(/^.*(?=: 0$)/gm) ?? [])
    await annotate(`this processor lacks ${tier}`, "warning");
}
