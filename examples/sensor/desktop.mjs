// Wakes the sensor once in the XS simulator, and is its radio and serial port.
// With --provision, it first takes the line that `motecrypt provision` prints, on standard input.
import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = "usage: node desktop.mjs [--provision] [--reading 0..65535] [--port 1..65535]";
const ANSWER_MS = 500;

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const library = new URL(import.meta.resolve("motecrypt/package.json"));
const motecrypt = fileURLToPath(new URL(JSON.parse(fs.readFileSync(library)).bin.motecrypt, library));
/** The device's memory. Deleting it is erasing the device, which then needs provisioning again. */
const memory = here(".desktop");

function fail(message, code = 1) {
  console.error(message);
  process.exit(code);
}

function readArguments() {
  const options = {
    provision: { type: "boolean" },
    reading: { type: "string", default: "2048" },
    port: { type: "string", default: "47100" },
  };
  const isShort = (text) => /^\d+$/.test(text) && Number(text) <= 0xffff;
  try {
    const { provision, reading, port } = parseArgs({ options }).values;
    if (isShort(reading) && isShort(port) && port > 0)
      return { provision, reading: Number(reading), port: Number(port) };
  } catch (error) {
    console.error(error.message);
  }
  fail(USAGE, 2);
}

/** Gives the lines that the sensor printed. */
function wake(world) {
  const file = `${memory}/world.json`;
  fs.writeFileSync(file, JSON.stringify(world));
  const { status, stdout } = spawnSync(
    process.execPath,
    [motecrypt, "run", here("desktop-board.ts"), "--resource", file],
    { cwd: memory, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] },
  );
  fs.rmSync(file);
  if (status !== 0) fail(`${stdout}the sensor failed`);
  return stdout.trimEnd().split("\n");
}

async function readLine() {
  if (process.stdin.isTTY) console.error("Paste the line that `motecrypt provision` printed:");
  try {
    for await (const line of createInterface(process.stdin)) return line.replace(/[^ -~]/g, "").slice(0, 100);
    fail("no credentials came on standard input");
  } finally {
    process.stdin.destroy();
  }
}

/** Gives the gateway's answer in hex, if one comes soon. */
async function exchange(packet, port) {
  const socket = createSocket("udp4");
  socket.connect(port, "127.0.0.1", () => socket.send(Buffer.from(packet, "hex")));
  try {
    const [answer] = await once(socket, "message", { signal: AbortSignal.timeout(ANSWER_MS) });
    return answer.toString("hex");
  } catch (error) {
    if (error.code === "ECONNREFUSED")
      fail(`no gateway listens on port ${port}: start one, and run this again`);
    if (error.name !== "AbortError") throw error;
  } finally {
    socket.close();
  }
}

const { provision, reading, port } = readArguments();
fs.mkdirSync(memory, { recursive: true, mode: 0o700 });
// A wake has ended before its packet leaves, so the sensor hears each answer one wake late.
const lastAnswer = `${memory}/answer`;
const answer = fs.existsSync(lastAnswer) ? fs.readFileSync(lastAnswer, "utf8") : undefined;

const said = wake({ reading, answer, lines: provision ? [await readLine()] : [] });
console.log(said.join("\n"));
const packet = said.findLast((line) => line.startsWith("sent "))?.slice("sent ".length);
if (said.at(-1) === "credentials?")
  fail("the sensor has no key: pipe `motecrypt provision` into --provision");
if (!packet) fail("the sensor sent nothing");
const heard = await exchange(packet, port);
fs.writeFileSync(lastAnswer, heard ?? "");
if (heard) console.log("the gateway answered; the sensor reads that at its next wake");
