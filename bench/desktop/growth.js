// Prints how much the resident memory grows while each algorithm streams. It runs in a process of its own, with
// --expose-gc, so that the peers' garbage does not count.
import { ours, pattern } from "./subjects.js";

const part = pattern(16 * 1024);
/** 64 MiB. As much again comes first, for the compiler and the heap to settle. */
const PARTS = 4096;

function residentAfter(feed) {
  for (let i = 0; i < PARTS; i++) feed(part);
  globalThis.gc();
  return process.memoryUsage.rss();
}

const growth = Object.entries(ours).map(([name, { feeder }]) => {
  const feed = feeder(2 * PARTS * part.length);
  const before = residentAfter(feed);
  return { name, bytes: residentAfter(feed) - before };
});
console.log(JSON.stringify(growth));
