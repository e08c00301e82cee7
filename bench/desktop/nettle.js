// Nettle, called from C in a process of its own, which keeps its own time.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { buildBinary, desktopCompiler } from "../../dist/node/build/compiler.js";
import { inCache, inPackage } from "../../dist/node/build/files.js";

function build() {
  return buildBinary(desktopCompiler(), inCache("bench"), {
    name: "nettle",
    description: "the Nettle benchmark, which needs Nettle's headers (nettle-dev on Debian)",
    units: [
      { source: inPackage("bench", "desktop", "nettle.c"), flags: ["-O2", "-Wall", "-Wextra"], headers: "" },
    ],
    linkFlags: ["-lnettle"],
  });
}

export async function startNettle() {
  const child = spawn(await build(), { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function readLine() {
    const { done, value } = await lines.next();
    if (done) throw new Error("the Nettle benchmark ended early");
    return value;
  }
  function ask(...words) {
    child.stdin.write(`${words.join(" ")}\n`);
    return readLine();
  }
  return {
    name: await readLine(),
    /** A contender, as in timing.js. */
    contender: (name, size) => ({
      result: async () => Buffer.from(await ask(name, size, 0), "hex"),
      time: async (count) => Number(await ask(name, size, count)),
    }),
    close: () => child.stdin.end(),
  };
}
