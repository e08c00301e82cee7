import { spawn } from "node:child_process";
import dgram from "node:dgram";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { masterKey } from "./gateway.js";
import { scratchFolder } from "./scratch.js";

const main = fileURLToPath(new URL("../../dist/node/cli/main.js", import.meta.url));

export const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 10 });

export function keyFile(text = `${Buffer.from(masterKey).toString("hex")}\n`) {
  const file = path.join(scratchFolder(), "master.key");
  fs.writeFileSync(file, text);
  return file;
}

/** `motecrypt gateway`, with what it has printed so far. */
export function spawnGateway(args, options) {
  const child = spawn(process.execPath, [main, "gateway", ...args], options);
  const gateway = {
    child,
    stdout: "",
    stderr: "",
    ended: once(child, "close").then(([code, signal]) => code ?? signal),
    /** A process that is killed may leave half a line. */
    readings: () => gateway.stdout.split("\n").slice(0, -1).map(JSON.parse),
    counts: () => JSON.parse(gateway.stderr.match(/(?<=counts )\{.*\}/g)?.at(-1) ?? "{}"),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return gateway.ended;
    },
  };
  for (const name of ["stdout", "stderr"])
    child[name]?.setEncoding("utf8").on("data", (text) => (gateway[name] += text));
  onTestFinished(() => {
    child.stdout?.destroy();
    return gateway.stop("SIGKILL");
  });
  return gateway;
}

/** Resolves when it listens: on a free UDP port, unless `args` name a broker to take packets from. */
export async function startGateway(store, args = [], options = {}) {
  const source = args.includes("--mqtt") ? [] : ["--udp", "0"];
  const gateway = spawnGateway(["--store", store, "--key-file", keyFile(), ...source, ...args], options);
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
