import type { Command } from "commander";
import { Failure } from "../../failure.js";
import { STANDARD_INPUT } from "../input.js";
import { writeKeyFile } from "../key-file.js";
import { integerFrom } from "../options.js";
import { type JsonOption, report } from "../output.js";

async function keygen(file: string, options: JsonOption & { readonly length: number }): Promise<void> {
  if (file === STANDARD_INPUT) throw new Failure("keygen writes a file, and never prints a key");
  const { randomBytes } = await import("../../../core/random.js");
  const { length } = options;
  const key = randomBytes(length);
  await writeKeyFile(file, key).finally(() => key.fill(0));
  await report(options, { file, length }, [`wrote a key of ${length} bytes to ${file}`]);
}

export function addKeygenCommand(program: Command): void {
  program
    .command("keygen")
    .description("write a random key to a new file that only you can read")
    .argument("<file>", "it must not exist")
    .option("--length <bytes>", "a master key has 16, 24 or 32", integerFrom(12, 128), 32)
    .addHelpText("after", "\nExample:\n  motecrypt keygen master.key")
    .action(keygen);
}
