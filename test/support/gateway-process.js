import { spawn } from "node:child_process";
import dgram from "node:dgram";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { jsonLines, until, watch } from "./child.js";
import { masterKey } from "./gateway.js";
import { hex } from "./hex.js";
import { MAIN } from "./run.js";
import { scratchFiles, scratchFolder } from "./scratch.js";

export const keyFile = (text = `${hex(masterKey)}\n`) => scratchFiles()("master.key", text);

/** The options that it cannot do without, but for a source of packets. */
export const storeOptions = (store = scratchFolder()) => ["--store", store, "--key-file", keyFile()];

/** `motecrypt gateway`, with what it has printed so far. */
export function spawnGateway(args, options) {
  const child = spawn(process.execPath, [MAIN, "gateway", ...args], options);
  const gateway = Object.assign(watch(child), {
    child,
    readings: () => jsonLines(gateway.stdout),
    reports: () => (gateway.stderr.match(/(?<=counts )\{.*\}(?=\n)/g) ?? []).map((text) => JSON.parse(text)),
    counts: () => gateway.reports().at(-1) ?? {},
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return gateway.ended;
    },
  });
  onTestFinished(() => {
    child.stdout?.destroy();
    return gateway.stop("SIGKILL");
  });
  return gateway;
}

/** Resolves when it listens: on a free UDP port, unless `args` name a broker to take packets from. */
export async function startGateway(store, args = [], options = {}) {
  const source = args.includes("--mqtt") ? [] : ["--udp", "0"];
  const gateway = spawnGateway([...storeOptions(store), ...source, ...args], options);
  await until(() => {
    if (gateway.child.exitCode !== null) throw new Error(`the gateway ended:\n${gateway.stderr}`);
    return /listening on .*\n/.test(gateway.stderr);
  });
  gateway.port = Number(/udp:\/\/127\.0\.0\.1:(\d+)/.exec(gateway.stderr)?.[1]);
  return gateway;
}

/** The sensors' side of UDP. */
export async function radio() {
  const socket = dgram.createSocket("udp4");
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  const heard = [];
  socket.on("message", (downlink) => heard.push(downlink));
  const send = ({ port }, packet) =>
    new Promise((resolve) => socket.send(packet, port, "127.0.0.1", resolve));
  return { heard, send, port: socket.address().port };
}
