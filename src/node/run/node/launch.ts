// node launch.js ENTRY [RESOURCE]...: the process in which `--on node` runs a program.
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { addResource } from "./resource.js";

const [entry = "", ...resources] = process.argv.splice(2);
process.argv[1] = entry;
resources.forEach(addResource);
register("./hooks.js", import.meta.url, { data: entry });

Object.assign(globalThis, {
  trace(...values: unknown[]) {
    process.stdout.write(values.map(String).join(""));
  },
});

// Node 20 gives this exit code, and no message, if the awaits below never end.
const UNSETTLED_AWAIT = 13;
function explainExit(code: number): void {
  if (code === UNSETTLED_AWAIT) console.error("the program awaits a promise that nothing is left to settle");
}
process.once("beforeExit", () => process.on("exit", explainExit));

const { default: main } = (await import(pathToFileURL(entry).href)) as { default?: unknown };
if (typeof main === "function") await (main as () => unknown)();
