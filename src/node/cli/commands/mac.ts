import { type Command, Option } from "commander";
import { Failure } from "../../failure.js";
import { MIB } from "../../units.js";
import { type Chosen, findAlgorithm, MACS } from "../algorithms.js";
import {
  addKeyedCommand,
  addTagOptions,
  type KeyedOptions,
  reportForgery,
  withAlgorithm,
} from "../keyed-command.js";
import { hexValue, integerFrom } from "../options.js";
import { hexOf, plural, report } from "../output.js";
import { ProgressLine } from "../progress.js";
import { addSourceOptions, Source, type SourceOptions } from "../source.js";

interface Options extends KeyedOptions, SourceOptions {
  readonly nonce?: Uint8Array;
}

const NONCES = `
umac and poly1305-aes take a nonce, which must never repeat under one key. Without --nonce,
sign makes a random one and prints it in front of the tag, and verify takes it from there.`;

async function absorb(stream: { update(part: Uint8Array): unknown }, source: Source): Promise<void> {
  const progress = new ProgressLine();
  const { size } = source;
  let done = 0;
  try {
    for await (const chunk of source.chunks()) {
      stream.update(chunk);
      done += chunk.length;
      progress.update(
        () => `read ${Math.floor(done / MIB)} MiB${size ? ` (${Math.floor((100 * done) / size)}%)` : ""}`,
      );
    }
  } finally {
    progress.clear();
  }
}

/** How many bytes of nonce go in front of the tag. */
function prefixLengthOf(algorithm: Chosen<unknown>, { nonce }: Options): number {
  if (nonce && !algorithm.nonce) throw new Failure(`${algorithm.name} takes no --nonce`);
  return nonce ? 0 : (algorithm.nonce ?? 0);
}

async function sign(name: string, file: string | undefined, options: Options): Promise<void> {
  const [algorithm, source] = [findAlgorithm(MACS, name), new Source(file, options)];
  const prefixLength = prefixLengthOf(algorithm, options);
  if (algorithm.takes?.includes("counter") && options.counter === undefined)
    throw new Failure(
      `${algorithm.name} needs --counter: the last one used under this key, or 0 for a new key`,
    );
  await withAlgorithm(algorithm, options, source, async (mac) => {
    const { randomBytes } = await import("../../../core/random.js");
    const prefix = randomBytes(prefixLength);
    const stream = mac.start(options.nonce ?? prefix);
    await absorb(stream, source);
    const tag = hexOf(prefix) + hexOf(stream.finish());
    await report(options, { algorithm: algorithm.name, tag }, [tag]);
  });
}

async function verify(
  name: string,
  file: string | undefined,
  options: Options & { readonly tag: Uint8Array },
): Promise<void> {
  const [algorithm, source] = [findAlgorithm(MACS, name), new Source(file, options)];
  const prefixLength = prefixLengthOf(algorithm, options);
  await withAlgorithm(algorithm, options, source, async (mac) => {
    const { tag } = options;
    const length = prefixLength + mac.tagLength;
    // The input is read even for a tag that is too short, so that a missing file is never told as a forgery.
    const prefix = new Uint8Array(prefixLength);
    prefix.set(tag.subarray(0, prefixLength));
    const stream = mac.start(options.nonce ?? prefix);
    await absorb(stream, source);
    if (stream.verify(tag.subarray(prefixLength)))
      return report(options, { algorithm: algorithm.name }, ["authentic"]);
    const expected = prefixLength ? `${length} with the nonce in front; see --nonce and` : `${length}; see`;
    const hint = `the tag has ${plural(tag.length, "byte")}, not ${expected} --tag-length`;
    return reportForgery(options, tag.length === length ? undefined : hint);
  });
}

function addMacCommand(program: Command, name: string): Command {
  return addTagOptions(addSourceOptions(addKeyedCommand(program, name, MACS), "the message, of any length"))
    .option("--nonce <hex>", "for umac and poly1305-aes", hexValue)
    .option("--salt <hex>", "for blake2b and blake2s", hexValue)
    .option("--personalization <hex>", "for blake2b and blake2s", hexValue)
    .option("--iv <hex>", "for cbc-mac (default: zeros)", hexValue)
    .addOption(
      new Option("--padding <name>", "for cbc-mac; zero by default").choices(["zero", "pkcs7", "iso7816"]),
    )
    .addHelpText("after", NONCES);
}

export function addMacCommands(program: Command): void {
  addMacCommand(program, "sign")
    .description("print a message's tag in hex")
    .option(
      "--counter <last>",
      "for xmacc: the last one used; this tag takes the next",
      integerFrom(0, 0xfffffffe),
    )
    .addHelpText("after", "\nExample:\n  motecrypt sign cmac --key-file key.hex message.bin")
    .action(sign);
  addMacCommand(program, "verify")
    .description("check a message's tag")
    .requiredOption("--tag <hex>", "as sign printed it", hexValue)
    .addHelpText(
      "after",
      '\nExample:\n  motecrypt verify cmac --key-file key.hex --tag "$(cat message.tag)" message.bin',
    )
    .action(verify);
}
