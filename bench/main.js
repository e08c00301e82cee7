// `npm run bench` prints the device's and the desktop's tables. With --write it puts them in the manual too.
import fs from "node:fs";
import { parseArgs } from "node:util";
import { inPackage } from "../dist/node/build/files.js";
import { fillBetween } from "../tools/markdown.js";
import { chartOf } from "./chart.js";
import measureDesktop from "./desktop.js";
import measureDevice from "./device.js";
import { desktopTables, deviceTables } from "./tables.js";

const { write } = parseArgs({ options: { write: { type: "boolean" } } }).values;

const device = await measureDevice();
const sections = { device: deviceTables(device), desktop: desktopTables(await measureDesktop()) };
console.log(Object.values(sections).join("\n\n"));

if (write) {
  for (const [name, text] of Object.entries(sections))
    fillBetween(inPackage("docs/performance.md"), `<!-- ${name} -->`, "<!-- end -->", text);
  fs.writeFileSync(inPackage("docs/performance.svg"), chartOf(device));
}
