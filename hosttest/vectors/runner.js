import Resource from "Resource";
import { Aes } from "motecrypt/cipher/aes";
import { checkFile } from "./check-file.js";
import { HANDLERS } from "./handlers.js";

const traceLine = (line) => trace(`${line}\n`);

/** Runs every .json resource and returns how many cases passed. Throws if any failed or none ran. */
export function runVectors(print = traceLine) {
  const names = Array.from(Resource).filter((name) => name.toLowerCase().endsWith(".json"));
  let passed = 0;
  let failed = 0;
  for (const name of names.sort()) {
    const report = (failure) => print(`FAIL ${name}: ${failure}`);
    const file = checkFile(new Uint8Array(new Resource(name)), HANDLERS, report);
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
