// The suites of hosttest/, on each host.
import { test } from "vitest";
import { expectToPass, hasSdk } from "./support/run.js";
import { skipsRv32 } from "./support/rv32.js";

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
