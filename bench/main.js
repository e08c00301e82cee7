// `npm run bench` prints the device's and the desktop's tables. With --write it puts them in the manual too.
import fs from "node:fs";
import { parseArgs } from "node:util";
import { inPackage, readText } from "../dist/node/build/files.js";
import { chartOf } from "./chart.js";
import measureDesktop from "./desktop.js";
import measureDevice from "./device.js";
import { desktopTables, deviceTables } from "./tables.js";

const { write } = parseArgs({ options: { write: { type: "boolean" } } }).values;

const device = await measureDevice();
const sections = { device: deviceTables(device), desktop: desktopTables(await measureDesktop()) };
console.log(Object.values(sections).join("\n\n"));

if (write) {
  const page = inPackage("docs/performance.md");
  const filled = readText(page).replace(
    /<!-- (\w+) -->[^]*?<!-- end -->/g,
    (_, name) => `<!-- ${name} -->\n\n${sections[name]}\n\n<!-- end -->`,
  );
  fs.writeFileSync(page, filled);
  fs.writeFileSync(inPackage("docs/performance.svg"), chartOf(device));
}
