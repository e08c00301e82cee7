// With `out` given, a packet allocates nothing: motecrypt run hosttest/allocations.js
import { Cmac } from "motecrypt/mac/cmac";
import { allocations } from "motecrypt/simulator";
import { is, report, seq, test } from "./contract/harness.js";
import { packetCalls } from "./packet-calls.js";

function allocatedBy(call) {
  const before = allocations();
  call();
  return allocations() - before;
}

test("the meter sees a result being allocated", () => {
  const [cmac, message] = [new Cmac(seq(16)), seq(32)];
  is(allocatedBy(() => cmac.sign(message)) > 0, true);
});

for (const length of [0, 32, 2500])
  for (const [name, call] of packetCalls(length))
    test(`${name} of ${length} bytes`, () => is(allocatedBy(call), 0, "what it allocated"));
report();
