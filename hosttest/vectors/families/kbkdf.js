import { kbkdf } from "motecrypt/kdf/kbkdf";
import { Cmac } from "motecrypt/mac/cmac";
import { concat } from "../bytes.js";
import { closing, expectBytes } from "../expect.js";

function checkKbkdf(testCase) {
  testCase.expectValid();
  const output = testCase.bytes("output");
  const fixedInput = testCase.bytes("afterCounter");
  if (testCase.has("label")) {
    const start = concat([testCase.bytes("label"), Uint8Array.of(0), testCase.bytes("context")]);
    expectBytes("the start of afterCounter", fixedInput.subarray(0, start.length), start);
  }
  const options = {
    counterLength: testCase.value("counterBits", "number") / 8,
    beforeCounter: testCase.bytes("beforeCounter"),
  };
  const key = closing(new Cmac(testCase.bytes("key")), (mac) =>
    kbkdf(mac, fixedInput, output.length, options),
  );
  expectBytes("kbkdf", key, output);
}

export default Object.freeze({ "kbkdf-ctr-cmac": checkKbkdf });
