// The walk of hosttest/trust/walk.js, on the usual addon. test/trust/memory.test.js runs it under the sanitizers.
import { expect, onTestFinished, test } from "vitest";
import addon from "../dist/native/addon.js";
import { operationsOf, walk } from "../hosttest/trust/walk.js";
import { scratchFolder } from "./support/scratch.js";

test.each(operationsOf(addon))("%s returns or throws for any arguments", (name) => {
  // Some operations open files.
  const before = process.cwd();
  process.chdir(scratchFolder());
  onTestFinished(() => process.chdir(before));
  expect(walk(addon, name, 4000)).toEqual([]);
});
