// A contender has `result()`, the bytes of one call, and `time(count)`, the nanoseconds that `count` calls take.

const WARM_UP = 60e6;
/** So short that some runs go undisturbed. Those miss the garbage collector too, which flatters whoever allocates. */
const RUN = 0.5e6;
const ROUNDS = 400;

/** `call` returns its bytes, or a list of their parts. */
export function contender(call) {
  return {
    result: () => Buffer.concat([call()].flat()),
    time(count) {
      const start = process.hrtime.bigint();
      for (let i = 0; i < count; i++) call();
      return Number(process.hrtime.bigint() - start);
    },
  };
}

async function callsPerRun({ time }) {
  let least = Infinity;
  for (let count = 1, spent = 0; spent < WARM_UP;) {
    const elapsed = await time(count);
    spent += elapsed;
    least = Math.min(least, elapsed / count);
    if (elapsed < RUN) count *= 2;
  }
  return Math.ceil(RUN / least);
}

/** Each one's nanoseconds per call in its fastest run. They take turns, so that all meet the same conditions. */
export async function race(contenders) {
  const counts = [];
  for (const each of contenders) counts.push(await callsPerRun(each));
  const least = contenders.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, { time }] of contenders.entries())
      least[i] = Math.min(least[i], (await time(counts[i])) / counts[i]);
  }
  return least;
}
