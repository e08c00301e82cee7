// Exact instruction counts on the emulated board. Each function gives `{name: {instructions, …}}`.
import { execFileSync } from "node:child_process";
import { ownUnits } from "../dist/node/build/compiler.js";
import { inPackage } from "../dist/node/build/files.js";
import { buildFirmware, describeFirmware, qemu } from "../dist/node/build/rv32.js";
import { qemuArguments } from "../dist/node/run/on-rv32.js";

function rowsOf(command, args) {
  const output = execFileSync(command, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  const rows = output.trim().split("\n").map(JSON.parse);
  return Object.fromEntries(rows.map(({ name, ...row }) => [name, row]));
}

function onXs(program, ...flags) {
  const run = [inPackage("dist/node/cli/main.js"), "run", inPackage("bench/device", program)];
  return rowsOf(process.execPath, [...run, "--on", "rv32", ...flags]);
}

export const measureLibrary = () => onXs("library.js");

async function measurePlainC() {
  const firmware = await describeFirmware(false);
  const { flags } = firmware.units.find(({ source }) => source.endsWith("mote_target_rv32.c"));
  const program = await buildFirmware({
    ...firmware,
    units: [...firmware.units, ...ownUnits([inPackage("bench/device/plain.c")], flags)],
    linkFlags: [...firmware.linkFlags, "-Wl,--wrap=mote_run_image"],
  });
  // It reads no image, so any file will do for one.
  return rowsOf(qemu.command, qemuArguments(program, inPackage("LICENSE")));
}

export default async function () {
  return {
    library: measureLibrary(),
    portable: onXs("library.js", "--portable"),
    plainC: await measurePlainC(),
    noble: onXs("noble.js"),
  };
}
