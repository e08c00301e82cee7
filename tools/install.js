// `postinstall`: builds the Node addon. Firmware does not need it, so nothing here may fail the install.
import fs from "node:fs";

const builder = new URL("../dist/node/build/addon.js", import.meta.url);
try {
  // A fresh clone has no dist/ yet, and `npm run build` makes its addon.
  if (fs.existsSync(builder)) await (await import(builder)).buildAddon();
} catch (error) {
  console.error(`motecrypt: ${error.message}`);
  console.error(
    'motecrypt: firmware builds without the Node addon. To try again, run "npx motecrypt rebuild".',
  );
}
