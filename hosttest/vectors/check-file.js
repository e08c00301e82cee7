import { Case } from "./case.js";
import { readVectorFile } from "./reader.js";

/**
 * Gives each case of a file to the handler of its algorithm, and calls `report` with each failure.
 * A file that cannot be read to its end, has no handler or has no cases counts as one failure.
 */
export function checkFile(bytes, handlers, report) {
  const counts = { passed: 0, failed: 0 };
  const fail = (failure) => {
    counts.failed++;
    report(failure);
  };

  try {
    const { algorithm, cases } = readVectorFile(bytes);
    if (!Object.hasOwn(handlers, algorithm)) throw new Error(`no handler for the algorithm "${algorithm}"`);
    for (const fields of cases) {
      try {
        const testCase = new Case(fields);
        handlers[algorithm](testCase);
        testCase.expectAllRead();
        counts.passed++;
      } catch (error) {
        fail(`${fields?.id ?? `case ${counts.passed + counts.failed + 1}`}: ${error}`);
      }
    }
    if (counts.passed + counts.failed === 0) throw new Error("the file has no cases");
  } catch (error) {
    fail(String(error));
  }
  return counts;
}
