import { AuthenticationError } from "motecrypt/core/errors";

/** A shorter tag can match an altered input by chance. */
export const SHORTEST_RELIABLE_TAG = 4;

const BYTES_SHOWN = 32;

function show(bytes, from) {
  const shown = Array.from(bytes.subarray(from, from + BYTES_SHOWN), (b) => b.toString(16).padStart(2, "0"));
  return `${shown.join("")} (${bytes.length} bytes)`;
}

export function expectBytes(what, actual, expected) {
  if (!(actual instanceof Uint8Array)) throw new Error(`${what} did not give a Uint8Array`);
  const wrong = expected.findIndex((byte, i) => byte !== actual[i]);
  if (wrong < 0 && actual.length === expected.length) return;
  const from = wrong < BYTES_SHOWN ? 0 : wrong;
  const where = from ? `, from byte ${from}` : "";
  throw new Error(`${what} gave ${show(actual, from)}, expected ${show(expected, from)}${where}`);
}

export function expectSame(what, actual, expected) {
  if (actual !== expected) throw new Error(`${what} gave ${actual}, expected ${expected}`);
}

/** Only an AuthenticationError is a refusal: any other error is a fault. */
export function expectRefused(what, action) {
  try {
    action();
  } catch (error) {
    if (error instanceof AuthenticationError) return;
    throw new Error(`${what} threw ${error}, expected an AuthenticationError`, { cause: error });
  }
  throw new Error(`${what} was accepted`);
}

/** Closes `resource` after use, so that a long run does not wait on the collector for native memory. */
export function closing(resource, use) {
  try {
    return use(resource);
  } finally {
    resource.close();
  }
}
