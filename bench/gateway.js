// `npm run bench:gateway`: packets a second and resident memory of one gateway process on its default store.
// This process enrols the devices and makes their packets; gateway/measure.js, in another, is what is measured.
import { execFileSync } from "node:child_process";
import { randomBytes, randomInt } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import addon from "../dist/native/addon.js";
import { inPackage } from "../dist/node/build/files.js";
import { openGateway } from "../dist/node/gateway/index.js";
import { DeviceKey } from "../dist/packet/device-key.js";
import { Fields } from "../dist/packet/fields.js";
import { COUNTER, setAddress, UPLINK, UPLINK_HEADER_LENGTH } from "../dist/packet/format.js";
import { MasterKey } from "../dist/packet/master-key.js";
import { eax8 } from "../dist/packet/suites.js";

const PAYLOAD = randomBytes(16);
const PACKET_LENGTH = UPLINK_HEADER_LENGTH + PAYLOAD.length + eax8.tagLength;
const TMPFS = 0x01021994;

/** An odd multiplier scatters the ids over all 32 bits, with no two alike. */
const idOf = (index) => Math.imul(index, 0x9e3779b1) >>> 0;

async function enroll(store, masterKey, devices) {
  const gateway = await openGateway({ store, masterKey, timeout: 60_000 });
  for (let from = 0; from < devices; from += 50_000) {
    const length = Math.min(50_000, devices - from);
    await Promise.all(Array.from({ length }, (_, index) => gateway.enroll(idOf(from + index), 0)));
  }
  await gateway.close();
}

/** Each from a device drawn at random. It seals as a `Mote` does, without keeping a million of them. */
function makePackets(masterKey, devices, count) {
  const master = new MasterKey(masterKey);
  const counters = new Uint32Array(devices);
  const packets = new Uint8Array(count * PACKET_LENGTH);
  const { bytes: header, view } = new Fields(UPLINK_HEADER_LENGTH);
  header[0] = UPLINK;
  for (let at = 0; at < packets.length; at += PACKET_LENGTH) {
    const index = randomInt(devices);
    setAddress(view, idOf(index), 0, 0);
    view.setUint32(COUNTER, counters[index]++);
    addon.recyclingSecrets(() => {
      const protector = master.deviceKey(header, (key) => new DeviceKey(key)).uplinks(header, eax8);
      protector.seal(header, PAYLOAD, undefined, packets.subarray(at, at + PACKET_LENGTH));
    });
  }
  master.close();
  return packets;
}

async function run(devices, { packets: count, folder: parent }) {
  const folder = fs.mkdtempSync(path.join(parent, "motecrypt-bench-"));
  try {
    const [store, file] = [path.join(folder, "store"), path.join(folder, "packets")];
    const masterKey = randomBytes(32);
    console.error(`${devices} devices: enrolling, and making ${count} packets`);
    await enroll(store, masterKey, devices);
    fs.writeFileSync(file, makePackets(masterKey, devices, count), { flush: true });
    const input = JSON.stringify({ store, file, packetLength: PACKET_LENGTH, masterKey: [...masterKey] });
    const measure = inPackage("bench/gateway/measure.js");
    const output = execFileSync(process.execPath, [measure], { input, stdio: ["pipe", "pipe", "inherit"] });
    const { accepted, seconds, cpuSeconds, peakBytes } = JSON.parse(output);
    if (accepted !== count) throw new Error(`only ${accepted} of ${count} packets were accepted`);
    return {
      devices,
      "packets/s": Math.round(count / seconds),
      "CPU µs/packet": Number(((1e6 * cpuSeconds) / count).toFixed(1)),
      "peak resident MB": Math.round(peakBytes / 1e6),
      "store MB": Math.round(fs.statSync(path.join(store, "data.mdb")).size / 1e6),
    };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function count(text) {
  if (!/^[1-9]\d{0,7}$/.test(text)) throw new InvalidArgumentError("It must be from 1 to 99999999.");
  return Number(text);
}

const options = new Command("bench:gateway")
  .option("--devices <count>", "one size of fleet, in place of 100000 and then 1000000", count)
  .option("--packets <count>", "how many to open", count, 1_000_000)
  .option("--folder <path>", "on the disk to measure", os.tmpdir())
  .parse()
  .opts();
if (fs.statfsSync(options.folder).type === TMPFS) {
  console.error(`${options.folder} is in memory, where a flush costs nothing: name a disk with --folder`);
  process.exit(2);
}

const rows = [];
for (const devices of options.devices ? [options.devices] : [100_000, 1_000_000])
  rows.push(await run(devices, options));
const [load] = os.loadavg();
console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}, load ${load}`,
);
console.table(rows);
