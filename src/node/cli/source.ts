// A command's input: a file, standard input, or `--hex`.
import type { Command } from "commander";
import { Failure } from "../failure.js";
import { MIB, sizeText } from "../units.js";
import { parseHex } from "./hex-text.js";
import { chunksOf, nameOf, readParsed, readWhole, sizeOf, STANDARD_INPUT } from "./input.js";
import { hexValue } from "./options.js";
import { decodeText } from "./text.js";

export interface SourceOptions {
  readonly hex?: Uint8Array | typeof STANDARD_INPUT;
}

/** Room for the longest wrapped key, with a separator after each byte. */
const MAX_HEX_TEXT = 4 * MIB;

export function addSourceOptions(command: Command, help: string): Command {
  return command
    .argument("[file]", `${help} (default: standard input)`)
    .option("--hex <digits>", "the input in hex, or - to read hex from standard input", (text) =>
      text === STANDARD_INPUT ? text : hexValue(text),
    );
}

export class Source {
  readonly #path: string;
  readonly #given: Uint8Array | undefined;
  readonly isHex: boolean;

  /** `isHex` says that a file holds hex text, and not the bytes themselves. */
  constructor(file: string | undefined, { hex }: SourceOptions, isHex = false) {
    if (file !== undefined && hex !== undefined) throw new Failure("give a file or --hex, not both");
    this.#path = file ?? STANDARD_INPUT;
    this.#given = hex === STANDARD_INPUT ? undefined : hex;
    this.isHex = isHex || hex !== undefined;
  }

  /** Standard input can be read only once. */
  assertApartFrom(isKeyOnStandardInput: boolean): void {
    if (isKeyOnStandardInput && !this.#given && this.#path === STANDARD_INPUT)
      throw new Failure("the key and the input cannot both come from standard input");
  }

  get size(): number | undefined {
    return this.isHex ? undefined : sizeOf(this.#path);
  }

  async *chunks(): AsyncGenerator<Uint8Array, void> {
    if (this.isHex) yield await this.whole(Infinity);
    else yield* chunksOf(this.#path);
  }

  async whole(limit: number, parse = (text: Uint8Array) => parseHex(decodeText(text))): Promise<Uint8Array> {
    if (!this.isHex) return readWhole(this.#path, limit);
    const bytes = this.#given ?? (await readParsed(this.#path, MAX_HEX_TEXT, nameOf(this.#path), parse));
    if (bytes.length > limit) throw new Failure(`the input is longer than the limit of ${sizeText(limit)}`);
    return bytes;
  }
}
