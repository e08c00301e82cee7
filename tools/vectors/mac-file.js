import { ALTERED, GENERATED, altered } from "./inputs.js";

/**
 * Describes a MAC's file. `compute(testCase, tagLength)` is the independent library's tag, in hex.
 * `published` cases have their tags; those from `generated(random)` have a `tagLength` in place of one.
 * The last case with a written-out message is also given with each field altered.
 */
export function macFile({ algorithm, library, compute, sources = [], published = [], generated }) {
  return {
    algorithm,
    library,
    sources: [...sources, GENERATED, ALTERED],
    accepts: (testCase) => compute(testCase, testCase.tag.length / 2) === testCase.tag,
    cases(random) {
      const made = generated(random).map(({ id, tagLength, ...inputs }) => ({
        id: `generated-${id}`,
        ...inputs,
        tag: compute(inputs, tagLength),
      }));
      const model = made.findLast((testCase) => testCase.message);
      const fields = ["key", "nonce", "message", "tag"].filter((field) => field in model);
      return [...published, ...made, ...fields.map((field) => altered(model, field))];
    },
  };
}
