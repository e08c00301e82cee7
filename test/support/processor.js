import fs from "node:fs";
import { readText } from "../../dist/node/build/files.js";

/** What the system says that the processor has, independently of our own detection. Undefined if it does not say. */
export function processorFlags() {
  if (process.platform === "darwin" && process.arch === "arm64") return ["aes", "pmull"];
  if (!fs.existsSync("/proc/cpuinfo")) return undefined;
  return /^(?:flags|Features)\s*:(.*)/m.exec(readText("/proc/cpuinfo"))?.[1].split(" ");
}
