import type { Command } from "commander";
import { buildAddon } from "../../build/addon.js";
import { inPackage } from "../../build/files.js";
import { type JsonOption, report } from "../output.js";

async function rebuild(options: JsonOption): Promise<void> {
  await buildAddon();
  const addon = inPackage("dist", "motecrypt.node");
  await report(options, { addon }, [`built ${addon}`]);
}

export function addRebuildCommand(program: Command): void {
  program
    .command("rebuild")
    .description("build the Node addon, if the install could not")
    .addHelpText("after", "\nExample:\n  CC=clang motecrypt rebuild")
    .action(rebuild);
}
