import { allocations, instructions } from "motecrypt/simulator";
import { blocks, lockRounds } from "../../native/simulator/rv32/peripheral.js";

function count(call) {
  const before = instructions();
  call();
  return (instructions() - before) & 0x3fffffff;
}

/** Prints a line of JSON for each call. The least of several counts leaves out the first use and the collector. */
export function measure(calls, tries = 4) {
  const least = (call) => Math.min(...Array.from({ length: tries }, () => count(call)));
  const wrapper = least(() => undefined);
  for (const [name, call] of Object.entries(calls)) {
    const cost = least(call) - wrapper;
    const before = [blocks(), lockRounds()];
    const allocated = allocations();
    call();
    const allocates = allocations() !== allocated;
    const row = {
      name,
      instructions: cost,
      allocates,
      blocks: blocks() - before[0],
      locks: lockRounds() - before[1],
    };
    trace(`${JSON.stringify(row)}\n`);
  }
}
