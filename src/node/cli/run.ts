import fs from "node:fs";
import { type Command, Option } from "commander";
import { Failure } from "../failure.js";
import { collectResources } from "../run/job.js";
import { runOnNode } from "../run/on-node.js";
import { runOnRv32 } from "../run/on-rv32.js";
import { runOnSdk } from "../run/on-sdk.js";
import { runOnXs } from "../run/on-xs.js";
import { isModuleFile } from "../run/resolve.js";

const hosts = { xs: runOnXs, node: runOnNode, rv32: runOnRv32, sdk: runOnSdk };

interface Options {
  readonly on: keyof typeof hosts;
  readonly portable?: true;
  readonly resource?: string[];
}

async function run(file: string, { on, portable, resource = [] }: Options, command: Command): Promise<void> {
  if (!fs.existsSync(file)) command.error(`error: cannot find ${file}`);
  if (!isModuleFile(file)) command.error(`error: ${file} is not a .ts or .js module`);
  let resources;
  try {
    resources = collectResources(resource);
  } catch (error) {
    if (error instanceof Failure) command.error(`error: ${error.message}`);
    throw error;
  }
  process.exitCode = await hosts[on]({
    entry: fs.realpathSync(file),
    portable: portable ?? false,
    resources,
  });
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
      (path, earlier: string[] | undefined) => [...(earlier ?? []), path],
    )
    .action(run);
}
