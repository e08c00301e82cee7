#!/usr/bin/env node
// The `motecrypt` command. It is not built, so that it can say what to do where nothing else is.
import fs from "node:fs";

const main = new URL("../dist/node/cli/main.js", import.meta.url);
if (fs.existsSync(main)) {
  await import(main);
} else {
  const mend = fs.existsSync(new URL("build.js", import.meta.url))
    ? 'Run "npm run build" in the clone.'
    : 'Install it again with scripts allowed, or from the tarball that "npm pack" makes in a clone.';
  console.error(
    `motecrypt: this copy was never built, so it serves only firmware, by its manifests. ${mend}`,
  );
  process.exitCode = 2;
}
