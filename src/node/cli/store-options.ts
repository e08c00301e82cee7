// The options of every command that opens a gateway's store.
import { type Command, InvalidArgumentError, Option } from "commander";
import { Failure } from "../failure.js";
import { openGateway, type Gateway, type GatewayOptions } from "../gateway/index.js";
import { parseLocation } from "../gateway/location.js";
import { readKeyFile } from "./key-file.js";

export interface StoreOptions {
  readonly store: string;
  readonly keyFile: string;
  readonly previousKeyFile?: string[];
  readonly storeTimeout: number;
  readonly allowVolatileStore?: true;
}

/** A parser for an option's value. */
export function integerFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** What `check` refuses is a usage error. */
export function asUsage<Result>(command: Command, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (error instanceof Failure || error instanceof TypeError) command.error(`error: ${error.message}`);
    throw error;
  }
}

export function addStoreOptions(command: Command): Command {
  return (
    command
      .addOption(
        new Option("--store <place>", "a folder, or a redis:// or rediss:// URL")
          .env("MOTECRYPT_STORE")
          .makeOptionMandatory(),
      )
      .requiredOption("--key-file <path>", "a file with the master key in hex")
      .option(
        "--previous-key-file <path>",
        "a master key that some devices still belong to; may be repeated",
        (path, earlier: string[] | undefined) => [...(earlier ?? []), path],
      )
      .option("--store-timeout <ms>", "for one read or commit", integerFrom(1, 600_000), 5000)
      .option("--allow-volatile-store", "use a Redis that can forget writes, and so let packets in twice")
      // Commander quotes what it refuses, which may be a URL after a mistyped option.
      .configureOutput({
        outputError(text, write) {
          write(text.replace(/:\/\/.*@/g, "://"));
        },
      })
  );
}

/** Opens the gateway that the options of `addStoreOptions` describe. */
export async function openStore(
  command: Command,
  more?: Pick<GatewayOptions, "maxPending" | "suite">,
): Promise<Gateway> {
  const {
    store,
    keyFile,
    previousKeyFile = [],
    storeTimeout,
    allowVolatileStore,
  } = command.opts<StoreOptions>();
  asUsage(command, () => parseLocation(store));
  const keys: Uint8Array[] = [];
  try {
    for (const path of [keyFile, ...previousKeyFile]) keys.push(asUsage(command, () => readKeyFile(path)));
    const [masterKey, ...previousMasterKeys] = keys as [Uint8Array, ...Uint8Array[]];
    const settings = { store, timeout: storeTimeout, allowVolatileStore, ...more };
    return await openGateway({ masterKey, previousMasterKeys, ...settings });
  } catch (error) {
    // One key given twice.
    if (error instanceof RangeError) command.error(`error: ${error.message}`);
    throw error;
  } finally {
    for (const key of keys) key.fill(0);
  }
}
