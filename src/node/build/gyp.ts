import fs from "node:fs";
import path from "node:path";
import { Failure } from "../failure.js";
import { inPackage, withScratch } from "./files.js";
import { progress, runTool } from "./tool.js";

/** npm brings node-gyp, and tells the programs that it starts where that is. */
function findGyp(): string {
  const besideNode = path.join(process.execPath, "../node_modules/npm/node_modules/node-gyp/bin/node-gyp.js");
  const gyp = process.env["npm_config_node_gyp"] ?? besideNode;
  if (!fs.existsSync(gyp))
    throw new Failure("node-gyp was not found. Run this through npx, which brings it.");
  return gyp;
}

/** Gives an addon made of C files in native/. */
export function buildWithGyp(sources: readonly string[], includes: readonly string[]): Promise<Buffer> {
  return withScratch(async (cwd) => {
    progress("building the Node addon with node-gyp");
    // gyp mirrors each source's path under build/, so the sources must lie below binding.gyp.
    fs.cpSync(inPackage("native"), path.join(cwd, "native"), { recursive: true });
    const copyOf = (file: string) => path.relative(inPackage(), file).replaceAll(path.sep, "/");
    for (const folder of includes) fs.cpSync(folder, path.join(cwd, copyOf(folder)), { recursive: true });
    const target = {
      target_name: "motecrypt",
      sources: sources.map(copyOf),
      include_dirs: includes.map(copyOf),
      msvs_settings: { VCCLCompilerTool: { AdditionalOptions: ["/utf-8"] } },
    };
    fs.writeFileSync(path.join(cwd, "binding.gyp"), JSON.stringify({ targets: [target] }));
    const node = { command: process.execPath, advice: "" };
    await runTool(node, [findGyp(), "rebuild", "--jobs", "max"], { cwd, label: "node-gyp" });
    return fs.readFileSync(path.join(cwd, "build", "Release", "motecrypt.node"));
  });
}
