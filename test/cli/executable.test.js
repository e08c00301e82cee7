import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { cli, scratchFiles } from "../support/cli.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const MAIN = "dist/node/cli/main.js";
const KEY = "404142434445464748494a4b4c4d4e4f";

const execute = (args, { from = root, ...options } = {}) =>
  spawnSync(process.execPath, [path.join(from, MAIN), ...args], { encoding: "utf8", ...options });

test("each command's help has an example and --json", async () => {
  async function check(command) {
    const { code, stdout } = await cli([...command, "--help"]);
    expect([code, stdout], command.join(" ")).toEqual([0, expect.stringMatching(/Examples?:\n.*motecrypt /)]);
    const below = (
      stdout
        .split("Commands:")[1]
        ?.split("\n\n")[0]
        .match(/(?<=^ {2})\w+/gm) ?? []
    ).filter((name) => name !== "help");
    if (below.length === 0) expect(stdout).toContain("--json");
    let count = 1;
    for (const name of below) count += await check([...command, name]);
    return count;
  }
  expect(await check([])).toBeGreaterThan(20);
});

test("the message or the key may come from standard input", () => {
  const at = scratchFiles();
  const message = Uint8Array.from({ length: 16 }, (_, index) => index);
  const signed = { status: 0, stdout: "f3f8f9ff1f19657b18dc28fc42fbaaad\n", stderr: "" };
  expect(execute(["sign", "cmac", "--key-file", at("key", KEY)], { input: message })).toMatchObject(signed);
  expect(execute(["sign", "cmac", "--key-file", "-", at("message", message)], { input: KEY })).toMatchObject(
    signed,
  );
  expect(execute(["sign", "cmac", "--key-file", "-"], { input: KEY })).toMatchObject({
    status: 2,
    stdout: "",
  });
});

test.for([
  [["list"], 0],
  [["--help"], 0],
  [["inspect", "--hex", "00"], 1],
  [["run", "--on", "node", "PROGRAM"], 141],
])("%j is quiet when its pipe is closed, and keeps its verdict", async ([args, code]) => {
  const program = scratchFiles()("main.js", "trace(1);");
  const given = args.map((arg) => (arg === "PROGRAM" ? program : arg));
  const child = spawn(process.execPath, [MAIN, ...given], { cwd: root });
  child.stdout.destroy();
  const [[status], stderr] = await Promise.all([once(child, "close"), child.stderr.toArray()]);
  expect([status, stderr.join("")]).toEqual([code, ""]);
});

test("without the addon, help works and a command says what to do", () => {
  const at = scratchFiles();
  const isScript = (file) => !/\.(node|d\.ts)$|\.build$/.test(file);
  fs.cpSync(path.join(root, "dist"), at("dist"), { recursive: true, filter: isScript });
  for (const name of ["package.json", "node_modules"]) fs.symlinkSync(path.join(root, name), at(name));
  const from = at("");
  expect(execute(["--version"], { from })).toMatchObject({ status: 0, stderr: "" });
  const { status, stderr } = execute(["keygen", at("key")], { from });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^motecrypt: .*addon is missing.*\n$/)]);
});

test("run --json has the program's output and code", () => {
  const program = scratchFiles()("main.js", 'trace("a\\n"); process.exitCode = 3;');
  const { status, stdout } = execute(["run", program, "--on", "node", "--json"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([3, { ok: false, exitCode: 3, output: "a\n" }]);
});
