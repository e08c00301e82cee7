// A generation is enrolled before its credentials exist anywhere. In the other order, a run that was cut short would be
// followed by one that gave out the same key again, and a device that got both would repeat its nonces.
import { type Command, Option } from "commander";
import { closing } from "../../../core/closing.js";
import type { Suite } from "../../../packet/suite.js";
import { Failure, messageOf } from "../../failure.js";
import type { Gateway } from "../../gateway/gateway.js";
import {
  claimDelivery,
  type Delivery,
  type DeliveryOptions,
  type Derive,
  type Enrolled,
} from "../delivery.js";
import { integerFrom, suiteFinder } from "../options.js";
import { FAILED, note, plural, report } from "../output.js";
import { addStoreOptions, openStore, type StoreOptions, withMasterKeys } from "../store-options.js";
import { checkEachDevice, forEachDevice, readTargets, shortfallOf, TARGET_HELP } from "../targets.js";
import { uninterrupted } from "../uninterrupted.js";

interface Options extends StoreOptions, DeliveryOptions {
  readonly suite?: string;
  readonly generation?: number;
}

interface Wanted {
  readonly deviceId: number;
  readonly suite: Suite | undefined;
}

const EXAMPLES = `
It prints a line of 64 hex digits to send to the device, or for a list a CSV of them.
Provisioning a device again raises its generation, and its old key stops working at once.
Use each line or image once: an erased device needs a new one.

Examples:
  motecrypt provision --key-file master.key --store fleet 7
  motecrypt provision --key-file master.key --store fleet 7 --nvs-image device-7.bin
  motecrypt provision --key-file master.key --store fleet devices.csv --output credentials.csv`;

/** Changes nothing, and throws unless every device can have a new generation. */
async function check(gateway: Gateway, wanted: readonly Wanted[], { generation }: Options): Promise<void> {
  const statuses = await checkEachDevice(wanted, async ({ deviceId }) => {
    const [status] = await Promise.all([
      gateway.status(deviceId),
      gateway.nextGeneration(deviceId, generation),
    ]);
    return status;
  });
  const moved = statuses.filter((status) => status?.masterKey === "missing").length;
  if (moved) note(`moving ${plural(moved, "device")} from another master key to this one`);
}

function summaryOf(enrolled: readonly Enrolled[]): string {
  const [first] = enrolled;
  if (first && enrolled.length === 1)
    return `enrolled device ${first.deviceId} at generation ${first.generation}, with the suite ${first.suite}`;
  const again = enrolled.filter(({ generation }) => generation > 0).length;
  return `enrolled ${plural(enrolled.length, "device")}, ${again} of them above generation 0`;
}

async function enrollAndDeliver(
  wanted: readonly Wanted[],
  open: () => Promise<Gateway>,
  stopIfAsked: () => void,
  delivery: Delivery,
  options: Options,
): Promise<void> {
  let gateway: Gateway | undefined;
  let isUsed = false;
  try {
    const opened = (gateway = await open());
    await check(gateway, wanted, options);
    stopIfAsked();
    const outcome = await forEachDevice(wanted, async ({ deviceId, suite }): Promise<Enrolled> => {
      const status = await opened.enrollAnew(deviceId, options.generation, suite);
      return { deviceId, generation: status.generation, suite: status.suite.name };
    });
    const enrolled = outcome.results;
    const error = shortfallOf(outcome, "enrolled and given credentials");
    if (error && enrolled.length === 0) throw new Failure(error);
    isUsed = true;
    let devices;
    try {
      devices = await delivery.deliver(enrolled, error);
    } catch (cause) {
      throw new Failure(
        `${messageOf(cause)}\nIt had ${summaryOf(enrolled)}, so any older key no longer works. Provision again for new credentials.`,
      );
    }
    // Not thrown, since the one line of JSON must also name the devices that were enrolled.
    if (error) process.exitCode = FAILED;
    if (error || !options.json) note(error ?? summaryOf(enrolled));
    if (devices) await report(options, { ok: !error, error, devices }, []);
  } finally {
    if (!isUsed) delivery.abandon();
    await gateway?.close();
  }
}

async function provision(target: string, options: Options): Promise<void> {
  const { devices, isList } = await readTargets(target);
  const findSuite = await suiteFinder();
  const usual = options.suite === undefined ? undefined : findSuite(options.suite);
  const wanted = devices.map(({ deviceId, suite, line = 0 }) => ({
    deviceId,
    suite: suite === undefined ? usual : findSuite(suite, `the suite on line ${line} of the list`),
  }));
  const { deriveCredentials } = await import("../../../packet/credentials.js");

  await withMasterKeys(options, (keys) => {
    const derive: Derive = ({ deviceId, generation }, use) =>
      closing(deriveCredentials(keys[0], deviceId, generation), use);
    const open = () => openStore(options, keys);
    return uninterrupted(async (stopIfAsked) =>
      enrollAndDeliver(wanted, open, stopIfAsked, await claimDelivery(options, isList, derive), options),
    );
  });
}

export function addProvisionCommand(program: Command): void {
  const command = program
    .command("provision")
    .description("enrol devices at the gateway's store, and give each its own credentials")
    .argument("<device>", TARGET_HELP);
  addStoreOptions(command)
    .option(
      "--suite <name>",
      "the firmware's, unless the list has a column suite (default: the device's last, or eax-8)",
    )
    .option(
      "--generation <number>",
      "skip to this one, as after restoring a backup of the store",
      integerFrom(0, 255),
    )
    .option("-o, --output <file>", "write the credentials to a new file that only you can read")
    .addOption(
      new Option(
        "--nvs-image <path>",
        "write an ESP32 nvs partition to a new file, or for a list a new folder of them",
      ).conflicts("output"),
    )
    .option("--nvs-size <bytes>", "the partition's size (default: 0x6000)", integerFrom(0x3000, 0x1000000))
    .option("--nvs-namespace <name>", "the one that the firmware gives NvsStore (default: motecrypt)")
    .addHelpText("after", EXAMPLES)
    .action(provision);
}
