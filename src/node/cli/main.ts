#!/usr/bin/env node
import { FAILED, isClosedPipe } from "./output.js";
import { reportFailure, runCommandLine } from "./program.js";

const args = process.argv.slice(2);

// Left alone, Node answers each of these with a stack and exit code 1, which here means a forgery.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error) => {
  if (!isClosedPipe(error)) process.exitCode = FAILED;
});
process.on("uncaughtException", (error) => {
  reportFailure(error, args);
  process.exit();
});

await runCommandLine(args);
