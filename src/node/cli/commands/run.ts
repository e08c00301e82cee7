import fs from "node:fs";
import { type Command, Option } from "commander";
import { Failure } from "../../failure.js";
import { collectResources } from "../../run/job.js";
import { runOnNode } from "../../run/on-node.js";
import { runOnRv32 } from "../../run/on-rv32.js";
import { runOnSdk } from "../../run/on-sdk.js";
import { runOnXs } from "../../run/on-xs.js";
import { isModuleFile } from "../../run/resolve.js";
import { MIB } from "../../units.js";
import { repeated } from "../options.js";
import { type JsonOption, report } from "../output.js";

const hosts = { xs: runOnXs, node: runOnNode, rv32: runOnRv32, sdk: runOnSdk };

interface Options extends JsonOption {
  readonly on: keyof typeof hosts;
  readonly portable?: true;
  readonly resource?: string[];
}

const MAX_JSON_OUTPUT = 16 * MIB;

const EXAMPLES = `
The exit code is the program's, or 2 if it could not be built or started.

Examples:
  motecrypt run sensor.ts
  motecrypt run sensor.ts --on rv32 --resource readings.json`;

async function run(file: string, options: Options): Promise<void> {
  const { on, portable = false, resource = [], json } = options;
  if (!fs.existsSync(file)) throw new Failure(`cannot find ${file}`);
  if (!isModuleFile(file)) throw new Failure(`${file} is not a .ts or .js module`);
  const chunks: Buffer[] = [];
  let length = 0;
  const keep = (chunk: Buffer) => {
    if ((length += chunk.length) <= MAX_JSON_OUTPUT) chunks.push(chunk);
  };
  const job = { entry: fs.realpathSync(file), portable, resources: collectResources(resource) };
  const exitCode = (process.exitCode = await hosts[on]({ ...job, onOutput: json && keep }));
  if (!json) return;
  const output = Buffer.concat(chunks).toString();
  await report(
    options,
    { ok: exitCode === 0, host: on, exitCode, output, isTruncated: length > MAX_JSON_OUTPUT },
    [],
  );
}

export function addHostOptions(command: Command): Command {
  return command
    .addOption(new Option("--on <host>", "where to run it").choices(Object.keys(hosts)).default("xs"))
    .option("--portable", "use the portable C back ends, not the processor's AES instructions or peripheral");
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run a module on XS or Node; trace() goes to standard output")
    .argument("<file>", "a .ts or .js module, which may import its neighbours and motecrypt/…");
  addHostOptions(command)
    .option(
      "--resource <path>",
      "a file, or a folder of files, for `new Resource(name)`; may be repeated",
      repeated(String),
    )
    .addHelpText("after", EXAMPLES)
    .action(run);
}
