// node launch.js PROGRAM THREADS [ADDON]: runs a program of hosttest/ on Node, with ADDON in place of the usual one.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { isMainThread, Worker, workerData } from "node:worker_threads";

const [program, threads, replacement] = process.argv.slice(2);
const PROBE = fs.readFileSync(new URL("xs/probe.js", import.meta.url), "utf8");

let meetings = 0;

function rendezvous() {
  if (isMainThread) return;
  meetings++;
  Atomics.add(workerData, 0, 1);
  Atomics.notify(workerData, 0);
  for (let arrived; (arrived = Atomics.load(workerData, 0)) < meetings * threads;)
    Atomics.wait(workerData, 0, arrived);
}

async function run() {
  const { dlopen } = process;
  if (replacement) process.dlopen = (module) => dlopen(module, replacement);
  globalThis.trace = (text) => fs.writeSync(1, text);
  // The programs throw many errors, and most of an error's cost is its stack.
  Error.stackTraceLimit = 0;

  const { default: addon } = await import("../../../dist/native/addon.js");
  if (replacement && !addon.ration) throw new Error("the usual addon was loaded");
  const { default: main } = await import(pathToFileURL(program));
  const heapBytes = () => process.memoryUsage.rss();
  const isProbe = ([name]) => PROBE.includes(` ${name}(`);
  const operations = Object.fromEntries(Object.entries(addon).filter((entry) => !isProbe(entry)));
  const probe = Object.fromEntries(Object.entries(addon).filter(isProbe));
  await main?.({ ...probe, collect: globalThis.gc, heapBytes, rendezvous }, operations);
}

if (isMainThread && threads > 1) {
  const arrivals = new Int32Array(new SharedArrayBuffer(4));
  for (let i = 0; i < threads; i++)
    new Worker(new URL(import.meta.url), { argv: process.argv.slice(2), workerData: arrivals });
} else {
  await run();
}
