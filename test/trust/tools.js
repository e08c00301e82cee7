import { spawnSync } from "node:child_process";
import { skipsFor } from "../support/tools.js";

const PACKAGES = "clang libclang-rt-dev llvm valgrind nettle-dev libsodium-dev libssl-dev";
export const ADVICE = `On Debian: sudo apt-get install build-essential ${PACKAGES}`;

const has = (command) => spawnSync(command, ["--version"]).status === 0;

function whyNot(commands) {
  if (process.platform !== "linux" || process.arch !== "x64") return "this needs Linux on x86-64";
  const missing = commands.filter((command) => !has(command));
  return missing.length > 0 ? `${missing.join(" and ")} not found. ${ADVICE}` : undefined;
}

/** For `beforeEach`: skips a test, and says why, if it lacks these. */
export function needs(...commands) {
  const reason = whyNot(commands);
  return ({ skip }) => skip(skipsFor(reason), reason);
}
