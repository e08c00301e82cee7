import { skipsFor, whyNoProgram } from "../support/tools.js";

const PACKAGES = "clang libclang-rt-dev llvm valgrind nettle-dev libsodium-dev libssl-dev";
export const ADVICE = `On Debian: sudo apt-get install build-essential ${PACKAGES}`;

function whyNot(commands) {
  if (process.platform !== "linux" || process.arch !== "x64") return "this needs Linux on x86-64";
  const reason = whyNoProgram(commands);
  return reason && `${reason}. ${ADVICE}`;
}

/** For `beforeEach`: skips a test, and says why, if it lacks these. */
export function needs(...commands) {
  const reason = whyNot(commands);
  return ({ skip }) => skip(skipsFor(reason), reason);
}
