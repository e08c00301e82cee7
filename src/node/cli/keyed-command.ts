// What sign, verify, seal, open, wrap and unwrap share.
import { Argument, type Command } from "commander";
import { Failure, messageOf } from "../failure.js";
import type { Algorithms, Chosen, Settings } from "./algorithms.js";
import { STANDARD_INPUT } from "./input.js";
import { readKeyFile, withKey } from "./key-file.js";
import { integerFrom } from "./options.js";
import { type JsonOption, NOT_AUTHENTIC, note, report } from "./output.js";
import type { Source } from "./source.js";

export interface KeyedOptions extends JsonOption, Settings {
  readonly keyFile: string;
}

const SPECIAL_SETTINGS = ["counter", "iv", "padding", "personalization", "salt"] as const;

export function addKeyedCommand(program: Command, name: string, algorithms: Algorithms<unknown>): Command {
  return program
    .command(name)
    .addArgument(new Argument("<algorithm>", Object.keys(algorithms).join(", ")))
    .requiredOption("--key-file <path>", "a file with the key in hex");
}

export function addTagOptions(command: Command): Command {
  return command
    .option("--tag-length <bytes>", "the same on both sides (default: the algorithm's)", integerFrom(1, 64))
    .option("--allow-short-tag", "permit 1 to 3 bytes, which can be guessed");
}

/** Lends the algorithm, keyed from `--key-file`, to `use`. */
export async function withAlgorithm<Keyed extends { close(): void }>(
  algorithm: Chosen<Keyed>,
  options: KeyedOptions,
  source: Source,
  use: (keyed: Keyed) => Promise<void>,
): Promise<void> {
  const { name, takes = [] } = algorithm;
  const stray = SPECIAL_SETTINGS.find(
    (setting) => options[setting] !== undefined && !takes.includes(setting),
  );
  if (stray) throw new Failure(`${name} takes no --${stray}`);
  source.assertApartFrom(options.keyFile === STANDARD_INPUT);
  const library = await import("./library.js");
  const keyed = await withKey(readKeyFile(options.keyFile, algorithm.key, `a key for ${name}`), (key) => {
    try {
      return algorithm.make(library, key, options);
    } catch (error) {
      const asOption = (setting: string) => `--${setting.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
      throw new Failure(
        `${name}: ${messageOf(error)
          .replace("digestLength", "tagLength")
          .replace(/tagLength|allowShortTag/g, asOption)}`,
      );
    }
  });
  await use(keyed).finally(() => {
    keyed.close();
  });
}

/** The verdict on a forgery. `hint` is for an input that may be innocent. */
export async function reportForgery(options: JsonOption, hint?: string): Promise<void> {
  process.exitCode = NOT_AUTHENTIC;
  const reason = hint ? `not authentic: ${hint}` : "not authentic";
  if (options.json) await report(options, { ok: false, reason }, []);
  else note(reason);
}

/** The result may be a key or a plaintext. */
export async function reportHex(options: KeyedOptions, field: string, result: Uint8Array): Promise<void> {
  const hex = (await import("../../core/bytes.js")).toHex(result);
  return report(options, { [field]: hex }, [hex]);
}
