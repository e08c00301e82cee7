// No key outlives its object, and dropped objects do not pile up.
import { beforeEach, describe, test } from "vitest";
import { expectProbedToFail, expectProbedToPass, needsProbe } from "./probe/run.js";

describe("wiping", () => {
  beforeEach(needsProbe);
  // On XS the build is the usual optimised one, in which a wipe could be taken for a dead store.
  describe.each([
    ["xs", {}],
    ["node", { sanitized: true }],
  ])("on %s", (on, options) => {
    test("nothing of a key is left once its objects are closed or collected", () =>
      expectProbedToPass("trust/wiping", on, options));
    test("nothing of a message is left once its call is over", () =>
      expectProbedToPass("trust/between-messages", on, options));
    test("a million dropped objects do not grow memory", () => expectProbedToPass("trust/growth", on));
  });

  test("the search finds each kind of leftover", () => expectProbedToPass("trust/careless", "xs"));

  test("XS collects before dropped keys outweigh its heap", () => expectProbedToPass("trust/ballast", "xs"));

  test("a destructor that frees nothing is caught", () => {
    const bug = { file: "mote_xs.c", right: "    mote_secret_free(secret);", wrong: "" };
    return expectProbedToFail("trust/growth", "xs", { bug }, /FAIL memory stays level/);
  });

  test("native memory that the collector does not hear of is caught", () => {
    const bug = { file: "mote_xs.c", right: "size >= NOTICEABLE_SIZE", wrong: "false" };
    return expectProbedToFail("trust/ballast", "xs", { bug }, /FAIL XS hears/);
  });

  test("a message's state that is kept is caught", () => {
    const bug = {
      file: "mote_eax_ops.c",
      right: "mote_wipe(sum, n);\n    mote_wipe(header_mac, n);",
      wrong: "",
    };
    return expectProbedToFail("trust/between-messages", "xs", { bug }, /FAIL Eax keeps nothing/);
  });

  test("a free with no wipe is caught", () => {
    const bug = { file: "mote_call.c", right: "mote_wipe(secret->data, secret->length);", wrong: "" };
    return expectProbedToFail("trust/careless", "xs", { bug }, /freed memory/);
  });
});
