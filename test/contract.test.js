// The suites of hosttest/, on each host.
import { expect, test } from "vitest";
import { hasSdk, run } from "./support/run.js";
import { skipsRv32 } from "./support/rv32.js";

async function expectToPass(suite, options) {
  const { code, stdout, stderr } = await run(new URL(`../hosttest/${suite}.js`, import.meta.url), options);
  expect(stdout, stderr).toMatch(/^[1-9]\d* passed, 0 failed\n$/);
  expect(code).toBe(0);
}

for (const on of ["xs", "node"])
  for (const portable of [false, true])
    test(`the contracts hold on ${on}${portable ? ", portable" : ""}`, () =>
      expectToPass("contract", { on, portable }));

for (const portable of [false, true])
  test.skipIf(skipsRv32)(`the contracts hold on rv32${portable ? ", portable" : ""}`, () =>
    expectToPass("contract", { on: "rv32", portable }),
  );

test.skipIf(!hasSdk)("the contracts hold on sdk", () => expectToPass("contract", { on: "sdk" }));

test("a packet allocates nothing on xs", () => expectToPass("allocations", { on: "xs" }));

test.skipIf(skipsRv32)("a packet allocates nothing on rv32", () =>
  expectToPass("allocations", { on: "rv32" }),
);
