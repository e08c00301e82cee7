// What becomes of a test whose tools are not installed.
import { spawnSync } from "node:child_process";

const reported = new Set();

/**
 * Whether to skip, given why the tools cannot be used, or undefined if they can. A skip says why. With
 * MOTECRYPT_REQUIRE_TOOLS=1 it is an error instead.
 */
export function skipsFor(reason) {
  if (reason === undefined) return false;
  if (process.env.MOTECRYPT_REQUIRE_TOOLS) throw new Error(`MOTECRYPT_REQUIRE_TOOLS is set, but ${reason}`);
  if (!reported.has(reason)) process.stderr.write(`Skipping some tests: ${reason}\n`);
  reported.add(reason);
  return true;
}

/** The reason for `skipsFor`, if one of these programs cannot be started. */
export function whyNoProgram(programs, env = process.env) {
  const missing = programs.filter((program) => spawnSync(program, ["--version"], { env }).error);
  return missing.length > 0 ? `${missing.join(" and ")} cannot be found` : undefined;
}
