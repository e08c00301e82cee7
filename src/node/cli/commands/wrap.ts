import { type Command, Option } from "commander";
import { AuthenticationError } from "../../../core/errors.js";
import { MIB } from "../../units.js";
import { findAlgorithm, WRAPS } from "../algorithms.js";
import { parseKey } from "../hex-text.js";
import { assertNotKey, withKey, writeKeyFile } from "../key-file.js";
import {
  addKeyedCommand,
  type KeyedOptions,
  reportForgery,
  reportHex,
  withAlgorithm,
} from "../keyed-command.js";
import { report } from "../output.js";
import { addSourceOptions, Source, type SourceOptions } from "../source.js";

interface Options extends KeyedOptions, SourceOptions {
  readonly raw?: true;
  readonly output?: string;
}

const MAX_KEY = MIB;
const OVERHEAD = 8;

/** Both results are lines of hex, and both are worth keeping from other users. */
async function emit(field: string, result: Uint8Array, options: Options): Promise<void> {
  const { output } = options;
  if (output === undefined || output === "-") return reportHex(options, field, result);
  await writeKeyFile(output, result);
  return report(options, { file: output, length: result.length }, []);
}

function wrap(name: string, file: string | undefined, options: Options): Promise<void> {
  if (file !== undefined) assertNotKey(file);
  const source = new Source(file, options, !options.raw);
  return withAlgorithm(findAlgorithm(WRAPS, name), options, source, (keyWrap) =>
    withKey(source.whole(MAX_KEY, parseKey), (key) => emit("wrapped", keyWrap.wrap(key), options)),
  );
}

function unwrap(name: string, file: string | undefined, options: Options): Promise<void> {
  const source = new Source(file, options, !options.raw);
  return withAlgorithm(findAlgorithm(WRAPS, name), options, source, async (keyWrap) => {
    const unwrapped = source.whole(MAX_KEY + OVERHEAD).then((wrapped) => keyWrap.unwrap(wrapped));
    await withKey(unwrapped, (key) => emit("key", key, options)).catch((error: unknown) => {
      if (error instanceof AuthenticationError) return reportForgery(options);
      throw error;
    });
  });
}

function addWrapOptions(command: Command): Command {
  return command
    .addOption(new Option("--raw", "the input is bytes, and not hex text").conflicts("hex"))
    .option("-o, --output <file>", "write the hex to a new file that only you can read");
}

export function addWrapCommands(program: Command): void {
  addWrapOptions(addSourceOptions(addKeyedCommand(program, "wrap", WRAPS), "the key to wrap, in hex"))
    .description("encrypt a key under another, and print it in hex")
    .addHelpText(
      "after",
      "\nOther users can see a command's arguments, so keep --hex DIGITS for test keys.\n\nExample:\n  motecrypt wrap kw --key-file kek.hex master.key --output master.wrapped",
    )
    .action(wrap);
  addWrapOptions(addSourceOptions(addKeyedCommand(program, "unwrap", WRAPS), "the wrapped key, in hex"))
    .description("check a wrapped key, and print it in hex")
    .addHelpText(
      "after",
      "\nExample:\n  motecrypt unwrap kw --key-file kek.hex master.wrapped --output master.key",
    )
    .action(unwrap);
}
