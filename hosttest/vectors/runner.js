import Resource from "Resource";
import { Aes } from "motecrypt/cipher/aes";
import { checkFile } from "./check-file.js";
import { readVectorFile } from "./reader.js";

const traceLine = (line) => trace(`${line}\n`);
const fileNames = () => Array.from(Resource).filter((name) => name.toLowerCase().endsWith(".json"));
const bytesOf = (name) => new Uint8Array(new Resource(name));

/** The `algorithm` of each .json resource. It leaves out one that cannot be read, which `runVectors` reports. */
export function algorithmsToRun() {
  return fileNames().flatMap((name) => {
    try {
      return [readVectorFile(bytesOf(name)).algorithm];
    } catch {
      return [];
    }
  });
}

/** Runs every .json resource and returns how many cases passed. Throws if any failed or none ran. */
export function runVectors(handlers, print = traceLine) {
  let passed = 0;
  let failed = 0;
  for (const name of fileNames().sort()) {
    const report = (failure) => print(`FAIL ${name}: ${failure}`);
    const file = checkFile(bytesOf(name), handlers, report);
    print(`${name}: ${file.passed} of ${file.passed + file.failed}`);
    passed += file.passed;
    failed += file.failed;
  }

  const aes = new Aes(new Uint8Array(16));
  print(`AES provider: ${aes.provider}`);
  aes.close();
  print(`${passed} passed, ${failed} failed`);

  if (failed > 0) throw new Error(`known-answer tests: ${failed} failed`);
  if (passed === 0) throw new Error("known-answer tests: none ran, because there is no .json resource");
  return passed;
}
