import fs from "node:fs";
import type { Command } from "commander";
import type { Siv } from "../../../aead/siv.js";
import { AuthenticationError } from "../../../core/errors.js";
import type { Aead } from "../../../core/types.js";
import { Failure } from "../../failure.js";
import { MIB, sizeText } from "../../units.js";
import { AEADS, type Chosen, findAlgorithm } from "../algorithms.js";
import {
  addKeyedCommand,
  addTagOptions,
  type KeyedOptions,
  reportForgery,
  reportHex,
  withAlgorithm,
} from "../keyed-command.js";
import { hexValue, repeated } from "../options.js";
import { replaceFile } from "../output-file.js";
import { report, write } from "../output.js";
import { addSourceOptions, Source, type SourceOptions } from "../source.js";

interface Options extends KeyedOptions, SourceOptions {
  /** False for `--no-nonce`. */
  readonly nonce?: Uint8Array | false;
  readonly aad?: Uint8Array[];
  readonly output?: string;
}

/** SIV's arguments are the widest. `checkOptions` keeps the other algorithms to theirs. */
type AnyAead = Pick<Siv, "seal" | "open" | "info" | "tagLength">;

/** The whole message is held in memory, so that nothing unverified is ever written. */
const MAX_PLAINTEXT = 256 * MIB;
const MAX_PRINTED = 16 * MIB;

const HELP = `
A nonce must never repeat under one key. Without --nonce, seal makes a random one and puts it
in front of the result, and open takes it from there. With --nonce, it is not in the result.

The result is bytes. It is printed in hex after --hex, with --json, or on a terminal.
A message has at most ${sizeText(MAX_PLAINTEXT)}.`;

function isSameFile(one: string, other: string): boolean {
  if (!fs.existsSync(one) || !fs.existsSync(other)) return false;
  const [a, b] = [fs.statSync(one, { bigint: true }), fs.statSync(other, { bigint: true })];
  return a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

function checkOptions(
  { name }: Chosen<Aead>,
  { info }: Aead,
  { nonce, aad = [], output, keyFile }: Options,
): void {
  if (name !== "siv" && nonce === false) throw new Failure("only siv can do without a nonce");
  if (name !== "siv" && aad.length > 1) throw new Failure("only siv takes more than one --aad");
  const { minNonceLength: least, maxNonceLength: most } = info;
  if (nonce && (nonce.length < least || nonce.length > most)) {
    const allowed = least === most ? least : most > MIB ? `at least ${least}` : `${least} to ${most}`;
    throw new Failure(`--nonce has ${nonce.length} bytes, and ${name} takes ${allowed}`);
  }
  if (output !== undefined && isSameFile(output, keyFile))
    throw new Failure("--output is the key file, which is never overwritten");
}

async function emit(field: string, result: Uint8Array, source: Source, options: Options): Promise<void> {
  const { output, json } = options;
  if (output !== undefined && output !== "-") {
    await replaceFile(output, result);
    return report(options, { file: output, length: result.length }, []);
  }
  if (!json && !source.isHex && !process.stdout.isTTY) return write(result);
  if (result.length > MAX_PRINTED)
    throw new Failure(`a result over ${sizeText(MAX_PRINTED)} is not printed in hex: use --output`);
  return reportHex(options, field, result);
}

interface Job {
  readonly aead: AnyAead;
  readonly source: Source;
  /** How many bytes of nonce go in front of what is sealed. */
  readonly prefixLength: number;
  readonly nonceOr: (prefix: Uint8Array) => Uint8Array | undefined;
  readonly aad: Uint8Array | Uint8Array[] | undefined;
}

function actionOf(run: (job: Job, options: Options) => Promise<void>) {
  return (name: string, file: string | undefined, options: Options) => {
    const [algorithm, source] = [findAlgorithm(AEADS, name), new Source(file, options)];
    const { nonce, aad } = options;
    return withAlgorithm(algorithm, options, source, (aead) => {
      checkOptions(algorithm, aead, options);
      const job: Job = {
        aead,
        source,
        prefixLength: nonce === undefined ? (algorithm.nonce ?? 0) : 0,
        nonceOr: (prefix) => (nonce === false ? undefined : (nonce ?? prefix)),
        aad: aad?.length === 1 ? aad[0] : aad,
      };
      return run(job, options);
    });
  };
}

async function seal({ aead, source, prefixLength, nonceOr, aad }: Job, options: Options): Promise<void> {
  const { randomBytes } = await import("../../../core/random.js");
  const plaintext = await source.whole(MAX_PLAINTEXT);
  const prefix = randomBytes(prefixLength);
  const sealed = new Uint8Array(prefixLength + plaintext.length + aead.tagLength);
  sealed.set(prefix);
  aead.seal(nonceOr(prefix), plaintext, aad, sealed.subarray(prefixLength));
  await emit("sealed", sealed, source, options);
}

async function open({ aead, source, prefixLength, nonceOr, aad }: Job, options: Options): Promise<void> {
  const overhead = prefixLength + aead.tagLength;
  const sealed = await source.whole(MAX_PLAINTEXT + overhead);
  let plaintext;
  try {
    plaintext = aead.open(nonceOr(sealed.subarray(0, prefixLength)), sealed.subarray(prefixLength), aad);
  } catch (error) {
    if (!(error instanceof AuthenticationError)) throw error;
    if (sealed.length < overhead)
      return reportForgery(options, `it is too short for ${prefixLength ? "a nonce and " : ""}a tag`);
    const isHexText = /^[\da-f\s]+$/i.test(String.fromCharCode(...sealed.subarray(0, 64)));
    return reportForgery(
      options,
      isHexText ? "it looks like hex text, which --hex - reads from standard input" : undefined,
    );
  }
  await emit("plaintext", plaintext, source, options);
}

function addAeadCommand(program: Command, name: string, input: string): Command {
  return addTagOptions(addSourceOptions(addKeyedCommand(program, name, AEADS), input))
    .option("--nonce <hex>", "your own nonce", hexValue)
    .option("--no-nonce", "for siv: equal messages then give equal results")
    .option(
      "--aad <hex>",
      "a header that is authenticated but not included; siv takes several",
      repeated(hexValue),
    )
    .option("-o, --output <file>", "write the result there, whole or not at all")
    .addHelpText("after", HELP);
}

export function addAeadCommands(program: Command): void {
  addAeadCommand(program, "seal", "the message")
    .description("encrypt and authenticate a message")
    .addHelpText(
      "after",
      "\nExample:\n  motecrypt seal eax --key-file key.hex message.bin --output message.sealed",
    )
    .action(actionOf(seal));
  addAeadCommand(program, "open", "what seal made")
    .description("check a sealed message, and only then give its plaintext")
    .addHelpText(
      "after",
      "\nExample:\n  motecrypt open eax --key-file key.hex message.sealed --output message.bin",
    )
    .action(actionOf(open));
}
