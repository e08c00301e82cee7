// The measured process: it opens every packet of a file, with a fixed number pending, and prints what that cost.
import fs from "node:fs";
import { openGateway } from "../../dist/node/gateway/index.js";

/** As many as `motecrypt gateway` allows by default. */
const PENDING = 8192;

const { store, file, packetLength, masterKey } = JSON.parse(fs.readFileSync(0, "utf8"));
const gateway = await openGateway({ store, masterKey: Uint8Array.from(masterKey), timeout: 60_000 });

function* readPackets() {
  const descriptor = fs.openSync(file);
  const chunk = Buffer.alloc(1024 * packetLength);
  for (let length; (length = fs.readSync(descriptor, chunk));)
    for (let at = 0; at < length; at += packetLength) yield chunk.subarray(at, at + packetLength);
}

const packets = readPackets();
let accepted = 0;
async function feed() {
  for (const packet of packets) if ((await gateway.open(packet)).ok) accepted++;
}

const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
await Promise.all(Array.from({ length: PENDING }, feed));
await gateway.close();
const seconds = (performance.now() - start) / 1e3;
const { user, system } = process.cpuUsage(cpuAtStart);

/** Linux's `maxRSS` would count the parent's memory at the fork. */
function peakKibibytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]);
}

const cpuSeconds = (user + system) / 1e6;
console.log(JSON.stringify({ accepted, seconds, cpuSeconds, peakBytes: 1024 * peakKibibytes() }));
