import { answerFile } from "./answer-file.js";
import { ALTERED, altered } from "./inputs.js";

/**
 * An `answerFile` of tags, where `compute` may give one uncut.
 * The last case with a written-out message is also given with each field altered.
 */
export function macFile({ compute, ...description }) {
  const file = answerFile({
    ...description,
    field: "tag",
    compute: (testCase, tagLength = Infinity) => compute(testCase, tagLength).slice(0, 2 * tagLength),
  });
  return {
    ...file,
    sources: [...file.sources, ALTERED],
    cases(random) {
      const cases = file.cases(random);
      const model = cases.findLast((testCase) => testCase.message);
      const fields = ["key", "nonce", "message", "tag"].filter((field) => field in model);
      return [...cases, ...fields.map((field) => altered(model, field))];
    },
  };
}
