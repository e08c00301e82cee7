import type { Command } from "commander";
import { type Algorithms, FAMILIES } from "../algorithms.js";
import { lengthsText } from "../lengths.js";
import { type JsonOption, report, tabulate } from "../output.js";

async function list(options: JsonOption): Promise<void> {
  const { SUITES } = await import("../../../packet/suites.js");
  const algorithms = FAMILIES.flatMap(({ commands, algorithms }) =>
    Object.entries(algorithms as Algorithms<unknown>).map(([name, { key, nonce, remark }]) => ({
      name,
      commands,
      keyLengths: key,
      randomNonceLength: nonce,
      remark,
    })),
  );
  const suites = SUITES.map(({ name, tagLength, encrypts }) => ({ name, tagLength, encrypts }));
  await report(options, { algorithms, suites }, [
    ...tabulate([
      ["algorithm", "commands", "key bytes", "random nonce", ""],
      ...algorithms.map((each) => [
        each.name,
        each.commands.join(", "),
        lengthsText(each.keyLengths),
        each.randomNonceLength ?? "",
        each.remark ?? "",
      ]),
    ]),
    "",
    ...tabulate([
      ["packet suite", "tag bytes", "payload"],
      ...suites.map(({ name, tagLength, encrypts }) => [
        name,
        tagLength,
        encrypts ? "encrypted" : "readable",
      ]),
    ]),
  ]);
}

export function addListCommand(program: Command): void {
  program
    .command("list")
    .description("list the algorithms and packet suites that the commands take")
    .addHelpText("after", "\nExample:\n  motecrypt list --json")
    .action(list);
}
