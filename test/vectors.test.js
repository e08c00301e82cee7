import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { HANDLERS } from "../hosttest/vectors/handlers.js";
import { isProtocol } from "../hosttest/vectors/is-protocol.js";
import { PROTOCOL_HANDLERS } from "../hosttest/vectors/protocol-handlers.js";
import { run } from "./support/run.js";
import { skipsRv32, whyNoRv32 } from "./support/rv32.js";

const RUNNER = fileURLToPath(new URL("../hosttest/vectors.js", import.meta.url));
const VECTORS = fileURLToPath(new URL("../vectors", import.meta.url));

const filesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.toLowerCase().endsWith(".json"))
    .map((name) => resolve(folder, name));
const parse = (path) => JSON.parse(new TextDecoder().decode(readFileSync(path)));

/** Only Linux says whether the processor has AES instructions. Elsewhere, either back end may be chosen. */
function defaultProvider(on) {
  if (on === "rv32") return /^esp32$/;
  const native = { x64: /^aes-ni$/, arm64: /^armv8$/ }[process.arch];
  if (!native || !existsSync("/proc/cpuinfo")) return /^\S+$/;
  return /^(flags|Features)\b.* aes\b/m.test(readFileSync("/proc/cpuinfo", "utf8")) ? native : /^portable$/;
}

async function expectAllToPass(files, on, portable) {
  const { code, stdout, stderr } = await run(RUNNER, { on, portable, resources: files });
  expect(code, stdout + stderr).toBe(0);

  const lines = stdout.split("\n");
  let total = 0;
  for (const file of files) {
    const count = parse(file).cases.length;
    expect(lines).toContain(`${basename(file)}: ${count} of ${count}`);
    total += count;
  }
  expect(lines).toContain(`${total} passed, 0 failed`);
  expect(/^AES provider: (.*)$/m.exec(stdout)?.[1]).toMatch(portable ? /^portable$/ : defaultProvider(on));
}

function testOn(names, files) {
  const hosts = names.flatMap((on) => [[on, "default"], ...(on === "sdk" ? [] : [[on, "portable"]])]);
  test.for(hosts)("every case passes on %s with the %s AES", async ([on, backEnd], { skip }) => {
    skip(on === "sdk" && !process.env.MODDABLE, "MODDABLE is not set");
    skip(on === "rv32" && skipsRv32, whyNoRv32);
    expect(files).not.toEqual([]);
    // The protocols are a run of their own, because rv32 has no room for all the handlers at once.
    for (const ofProtocols of [false, true]) {
      const group = files.filter((file) => isProtocol(parse(file).algorithm) === ofProtocols);
      if (group.length > 0) await expectAllToPass(group, on, backEnd === "portable");
    }
  });
}

describe("vectors/", () => {
  testOn(["xs", "node", "rv32", "sdk"], filesIn(VECTORS));

  test("has a file for every handler", () => {
    const algorithms = filesIn(VECTORS).map((file) => parse(file).algorithm);
    expect(algorithms.sort()).toEqual(Object.keys({ ...HANDLERS, ...PROTOCOL_HANDLERS }).sort());
    expect(algorithms.filter(isProtocol)).toEqual(Object.keys(PROTOCOL_HANDLERS).sort());
  });
});

describe("MOTECRYPT_VECTORS", () => {
  const folder = process.env.MOTECRYPT_VECTORS;
  if (!folder) {
    test("further cases", ({ skip }) => skip("MOTECRYPT_VECTORS is not set"));
    return;
  }
  testOn(["xs", "node"], filesIn(folder));
});

describe.each(["xs", "node"])("the runner on %s", (on) => {
  const scratch = mkdtempSync(join(tmpdir(), "motecrypt-vectors-"));
  afterAll(() => rmSync(scratch, { recursive: true }));

  async function runFiles(texts) {
    const folder = mkdtempSync(join(scratch, "run-"));
    for (const [name, text] of Object.entries(texts)) writeFileSync(join(folder, name), text);
    return run(RUNNER, { on, resources: [folder] });
  }

  const cmac = parse(join(VECTORS, "aes-cmac.json"));
  const [good] = cmac.cases;
  const fileOf = (...cases) => JSON.stringify({ ...cmac, cases });
  const flipLastBit = (hex) => hex.slice(0, -1) + (parseInt(hex.at(-1), 16) ^ 1).toString(16);

  test("fails a wrong answer, and a right one marked invalid, in every algorithm", async () => {
    const texts = {};
    for (const path of filesIn(VECTORS)) {
      const file = parse(path);
      const [right] = file.cases;
      const answer = ["tag", "ciphertext", "output", "frame", "appSKey", "serviceData", "pmk"].find(
        (field) => field in right,
      );
      const wrong = { ...right, id: "wrong", [answer]: flipLastBit(right[answer]) };
      const mislabelled = { ...right, id: "mislabelled", valid: false };
      // An invalid case of a cipher has no message, and must not fail merely for having one.
      if ("ciphertext" in right) delete mislabelled.message;
      texts[basename(path)] = JSON.stringify({ ...file, cases: [wrong, mislabelled, right] });
    }
    const { code, stdout } = await runFiles(texts);
    const names = Object.keys(texts);
    for (const name of names) {
      expect(stdout).toContain(`FAIL ${name}: wrong: `);
      expect(stdout).toContain(`FAIL ${name}: mislabelled: `);
    }
    expect(stdout.split("\n")).toContain(`${names.length} passed, ${2 * names.length} failed`);
    expect(code).not.toBe(0);
  });

  test("fails whatever it does not handle, and says why", async () => {
    const repeat = (messageRepeat) => fileOf({ ...good, message: undefined, messageRepeat });
    const faults = [
      [JSON.stringify({ ...cmac, algorithm: "rot13" }), 'no handler for the algorithm "rot13"'],
      [JSON.stringify({ ...cmac, algorithm: "toString" }), 'no handler for the algorithm "toString"'],
      [JSON.stringify({ ...cmac, moreCases: [] }), 'unhandled field "moreCases"'],
      [JSON.stringify({ cases: [good] }), '"algorithm" is missing'],
      [fileOf(good).replace('"cases"', '"cases":[],"cases"'), '"cases" appears twice'],
      [fileOf(), "the file has no cases"],
      [fileOf({ ...good, nonce: "00" }), 'unhandled field "nonce"'],
      [fileOf({ ...good, messageRepeat: { hex: "", count: 0 } }), 'unhandled field "message"'],
      [repeat({ hex: "", count: 0, head: "" }), 'unhandled field "messageRepeat.head"'],
      [repeat({ hex: "00", count: -1 }), '"messageRepeat.count" is not a count'],
      [fileOf({ ...good, valid: undefined }), '"valid" is missing'],
      [fileOf({ ...good, valid: "false" }), '"valid" is not of type boolean'],
      [fileOf({ ...good, message: "0g" }), '"message" is not hex'],
      [fileOf({ ...good, key: "00", valid: false }), "RangeError"],
      [fileOf(good).slice(0, -10), "the file ends too soon"],
      [fileOf(good).replace('"valid":true', '\n"valid":yes'), "line 1: not JSON"],
      [`${fileOf(good)}\n${fileOf(good)}`, "line 2: expected the end of the file"],
      ["\n", "expected {"],
    ];
    const { code, stdout } = await runFiles(
      Object.fromEntries(faults.map(([text], i) => [`f${i}.json`, text])),
    );
    const lines = stdout.split("\n");
    faults.forEach(([, reason], i) => {
      expect(lines.find((line) => line.startsWith(`FAIL f${i}.json: `))).toContain(reason);
    });
    expect(lines).toContain(`0 passed, ${faults.length} failed`);
    expect(code).not.toBe(0);
  });

  test("fails if no case ran", async () => {
    const { code, stdout, stderr } = await runFiles({ "notes.txt": "not a vector file" });
    expect(stdout + stderr).toContain("none ran");
    expect(code).not.toBe(0);
  });

  test("reads any layout of JSON", async () => {
    const cases = [good, { ...good, id: 'é€ "}], \\' }];
    const pretty = JSON.stringify({ ...cmac, cases }, null, "\t");
    const { code, stdout, stderr } = await runFiles({
      "pretty.json": pretty,
      "windows.json": `\ufeff${pretty.replaceAll("\n", "\r\n")}\r\n`,
      "one-line.json": fileOf(...cases),
      "cases-first.json": JSON.stringify({ cases, algorithm: cmac.algorithm }),
    });
    expect(code, stdout + stderr).toBe(0);
    expect(stdout.split("\n")).toContain("8 passed, 0 failed");
  });
});
