// Files that last as long as the test that is running.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { inPackage } from "../../dist/node/build/files.js";

/** An empty folder, by its real path. Its name starts with `prefix`. */
export function scratchFolder(prefix = "motecrypt-test-") {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

/** Gives a function from a name to its path in a scratch folder, which also writes the file if given content. */
export function scratchFiles(prefix) {
  const folder = scratchFolder(prefix);
  return (name, content, mode) => {
    const file = path.join(folder, name);
    if (content !== undefined) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, content, { mode });
    }
    return file;
  };
}

/** A scratch folder that holds `files`, which maps names to contents. */
export function folderOf(files, prefix) {
  const at = scratchFiles(prefix);
  for (const [name, content] of Object.entries(files)) at(name, content);
  return at("");
}

/** A scratch folder with copies of these parts of the package, less the build's own records, and links to others. */
export function copyOfPackage(copied, linked = []) {
  const folder = scratchFolder();
  const filter = (file) => !file.endsWith(".build");
  for (const name of copied) fs.cpSync(inPackage(name), path.join(folder, name), { recursive: true, filter });
  for (const name of linked) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.symlinkSync(inPackage(name), path.join(folder, name));
  }
  return folder;
}

export const modeOf = (file) => fs.statSync(file).mode & 0o777;
