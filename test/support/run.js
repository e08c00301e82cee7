import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

const cli = fileURLToPath(new URL("../../dist/node/cli/main.js", import.meta.url));

/** Tests of `--on sdk` need the user's own Moddable SDK, and are reported as skipped without it. */
export const hasSdk = Boolean(process.env.MODDABLE);

/** Runs the command line, and gives `{code, stdout, stderr}`. `env` is laid over our own environment. */
export function motecrypt(args, { cwd, env } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [cli, ...args], { cwd, env: { ...process.env, ...env } });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    }
    child.stdin.end();
    child.on("error", reject).on("close", (code) => resolve({ code, ...output }));
  });
}

const pathOf = (file) => (file instanceof URL ? fileURLToPath(file) : file);

/** `motecrypt run`. The file and the resources are paths or file URLs. */
export function run(file, { on = "xs", portable = false, resources = [], ...options } = {}) {
  const args = [
    "run",
    pathOf(file),
    "--on",
    on,
    ...resources.flatMap((path) => ["--resource", pathOf(path)]),
  ];
  return motecrypt(portable ? [...args, "--portable"] : args, options);
}

/** Runs a program that ends with the harness's `report`. */
export async function expectFileToPass(file, options) {
  const { code, stdout, stderr } = await run(file, options);
  expect(stdout, stderr).toMatch(/^[1-9]\d* passed, 0 failed\n$/);
  expect(code).toBe(0);
}

/** Runs one of the suites at the top of hosttest/. */
export const expectToPass = (suite, options) =>
  expectFileToPass(new URL(`../../hosttest/${suite}.js`, import.meta.url), options);
