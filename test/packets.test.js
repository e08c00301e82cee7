// The packet layer's suites on each host, and proof that they notice each safeguard's removal.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ccm8, cmac16, eax8 } from "motecrypt/packet/suites";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { inPackage, readText } from "../dist/node/build/files.js";
import { ID, World } from "../hosttest/packets/world.js";
import { SAFEGUARDS } from "./packets/safeguards.js";
import { expectToPass, hasSdk } from "./support/run.js";
import { skipsRv32 } from "./support/rv32.js";

for (const on of ["xs", "node", "rv32", "sdk"])
  test.skipIf((on === "rv32" && skipsRv32) || (on === "sdk" && !hasSdk))(
    `the packet rules hold on ${on}`,
    () => expectToPass("packets", { on }),
  );

test("no power cut breaks a promise", () => expectToPass("power-cuts", { on: "xs" }));

// Here, because the emulated board has no room for it.
test.for([eax8, ccm8, cmac16])("$name takes 65,535 bytes of payload and aad, and no more", (suite) => {
  const { mote, hub } = World.ready({ suite });
  const [most, more] = [new Uint8Array(65535), new Uint8Array(65536)];
  for (const [seal, receiver] of [
    [(...args) => mote.seal(...args), hub],
    [(...args) => hub.seal(ID, ...args), mote],
  ]) {
    expect(() => seal(more)).toThrow(/payload must be at most 65535/);
    expect(() => seal(most, more)).toThrow(/aad must be at most 65535/);
    const packet = seal(most, most);
    expect(() => receiver.open(packet, more)).toThrow(/aad must be at most 65535/);
    expect(receiver.open(Buffer.concat([packet, Buffer.of(0)]), most).reason).toBe("malformed");
    expect(receiver.open(packet, most).payload).toHaveLength(65535);
  }
});

describe("without a safeguard, a test fails", () => {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "motecrypt-safeguards-"));
  afterAll(() => fs.rmSync(copy, { recursive: true }));
  beforeAll(() => {
    const filter = (file) => !file.endsWith(".build");
    for (const name of ["dist", "hosttest", "package.json"])
      fs.cpSync(inPackage(name), path.join(copy, name), { recursive: true, filter });
  });

  /** Gives the first failure, or the summary if there is none. */
  const runSuite = () =>
    new Promise((resolve) => {
      const program = `
        globalThis.trace = (line) => (console.log(line), process.exit());
        await import("./hosttest/packets.js");`;
      const args = ["--input-type=module", "--eval", program];
      execFile(process.execPath, args, { cwd: copy, timeout: 60_000 }, (_, stdout, stderr) =>
        resolve(stdout + stderr),
      );
    });

  test("with all of them, none does", async () => expect(await runSuite()).toMatch(/^\d+ passed, 0 failed/));

  test.for(SAFEGUARDS)("%s", async ([, module, safeguard, without]) => {
    const file = path.join(copy, "dist/packet", `${module}.js`);
    const code = readText(file);
    expect(code.split(safeguard), "the places where it is").toHaveLength(2);
    fs.writeFileSync(file, code.replace(safeguard, without));
    const result = await runSuite();
    fs.writeFileSync(file, code);
    expect(result).toMatch(/^FAIL /);
  });
});
