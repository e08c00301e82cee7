// A million keyed objects are made and dropped, with no `close` and no turn of the event loop.
import { Cmac, Gcm, Hmac, sha256, Umac } from "motecrypt";
import { is, report, seq, test } from "../contract/harness.js";

const [ROUNDS, EACH] = [100, 10_000];

export default function (probe) {
  const key = seq(16);
  // UMAC's key is the largest by far, and the slowest to make.
  const make = (index) => {
    if (index % 50 === 0) return new Umac(key);
    if (index % 10 === 1) return new Gcm(key);
    return index % 10 === 2 ? new Hmac(sha256, key) : new Cmac(key);
  };
  // On Node `heapBytes` is the whole process, which varies by megabytes. Had the objects stayed, they would take 700.
  const [held, slack] = probe.outside
    ? [() => probe.heapBytes() + probe.nativeBytes(), 2 ** 20]
    : [probe.heapBytes, 2 ** 26];

  test("memory stays level", () => {
    let early = 0;
    for (let round = 0; round < ROUNDS; round++) {
      for (let index = 0; index < EACH; index++) make(index);
      if (round < ROUNDS / 10) early = Math.max(early, held());
      else is(held() - early < slack, true, `${held() - early} bytes of growth by round ${round} being few`);
    }
  });
  report();
}
