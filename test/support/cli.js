import { vi } from "vitest";
import { runCommandLine } from "../../dist/node/cli/program.js";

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
  try {
    await runCommandLine(args.map(String));
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  const code = process.exitCode ?? 0;
  process.exitCode = undefined;
  const bytes = Buffer.concat(chunks.stdout);
  return { code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(chunks.stderr).toString() };
}

export async function cliJson(args) {
  const { code, stdout } = await cli([...args, "--json"]);
  return { code, ...JSON.parse(stdout) };
}
