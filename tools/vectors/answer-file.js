import { GENERATED } from "./inputs.js";

/**
 * Describes a file whose cases each have one answer, in `field`. `compute(testCase, length)` is the independent
 * library's, in hex. `published` cases have their answers. Those from `generated(random)` have none, but may ask for
 * a length: `tagLength` for a `tag`, `outputLength` for an `output`.
 */
export function answerFile({ algorithm, library, field, compute, sources = [], published = [], generated }) {
  const answer = ({ id, [`${field}Length`]: length, ...inputs }) => ({
    id: `generated-${id}`,
    ...inputs,
    [field]: compute(inputs, length),
  });
  return {
    algorithm,
    library,
    sources: [...sources, GENERATED],
    cases: (random) => [...published, ...generated(random).map(answer)],
    accepts: (testCase) => compute(testCase, testCase[field].length / 2) === testCase[field],
  };
}
