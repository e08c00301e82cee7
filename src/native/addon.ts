// Node only: on XS, the modules of this folder name their C functions directly.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { isArrayBuffer, isDataView } from "node:util/types";
import { StateError } from "../core/errors.js";

interface Addon {
  setUp(stateError: unknown, assertAttached: unknown, uint8Array: unknown): void;
}

function load(): Addon {
  try {
    return createRequire(import.meta.url)("../motecrypt.node") as Addon;
  } catch (cause) {
    const root = fileURLToPath(new URL("../..", import.meta.url));
    throw new Error(
      `motecrypt's Node addon is missing or unusable. Install a C compiler, then run "npm run build" in ${root}`,
      { cause },
    );
  }
}

// The addon calls assertAttached while it holds pointers, so these are taken now, and no user code can run in it.
type Probe = (value: unknown) => unknown;
const uncurry = (prototype: object, name: string): Probe => {
  const { get, value } = Object.getOwnPropertyDescriptor(prototype, name) as { get?: Probe; value: Probe };
  return Function.prototype.call.bind(get ?? value) as Probe;
};
const probeTypedArray = uncurry(Object.getPrototypeOf(Uint8Array.prototype) as object, "keys");
const probeDataView = uncurry(DataView.prototype, "byteLength");
const View = DataView;
const [isBuffer, isView] = [isArrayBuffer, isDataView];

/** Throws if a buffer or view has lost its memory. */
function assertAttached(bytes: unknown): void {
  if (isBuffer(bytes)) new View(bytes);
  else if (isView(bytes)) probeDataView(bytes);
  else probeTypedArray(bytes);
}

const addon = load();
addon.setUp(StateError, assertAttached, Uint8Array);

export default addon;
