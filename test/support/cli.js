import fs from "node:fs";
import path from "node:path";
import { vi } from "vitest";
import { runCommandLine } from "../../dist/node/cli/program.js";
import { scratchFolder } from "./scratch.js";

/** Runs the command line in this process. `writeError` is what each write to standard output fails with. */
export async function cli(args, { writeError } = {}) {
  const chunks = { stdout: [], stderr: [] };
  const spies = Object.keys(chunks).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((data, done) => {
      chunks[name].push(Buffer.from(data));
      done?.(name === "stdout" ? writeError : undefined);
      return true;
    }),
  );
  await runCommandLine(args.map(String));
  for (const spy of spies) spy.mockRestore();
  const code = process.exitCode ?? 0;
  process.exitCode = undefined;
  const bytes = Buffer.concat(chunks.stdout);
  return { code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(chunks.stderr).toString() };
}

export async function cliJson(args) {
  const { code, stdout } = await cli([...args, "--json"]);
  return { code, ...JSON.parse(stdout) };
}

/** Gives a function from a name to its path in a scratch folder, which also writes the file if given content. */
export function scratchFiles() {
  const folder = scratchFolder();
  return (name, content) => {
    if (content !== undefined) fs.writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  };
}

export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const modeOf = (file) => fs.statSync(file).mode & 0o777;

export const casesOf = (name) =>
  JSON.parse(fs.readFileSync(new URL(`../../vectors/${name}.json`, import.meta.url))).cases;
