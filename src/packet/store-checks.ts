import { isPrintable } from "../native/name.js";
import type { Store } from "./store.js";

const MAX_NAME_LENGTH = 15;

export function checkStore(store: Store, name = "store"): Store {
  const given = store as Partial<Store> | undefined;
  if (typeof given?.read !== "function" || typeof given.write !== "function")
    throw new TypeError(`${name} must be a Store, with read and write`);
  return store;
}

/** Names are printable ASCII, so that their length is the same in NVS's bytes. */
export function checkName(name: string, longest = MAX_NAME_LENGTH, what = "name"): string {
  if (typeof name !== "string") throw new TypeError(`${what} must be a string`);
  if (!name || name.length > longest || !isPrintable(name))
    throw new RangeError(`${what} must be 1 to ${longest} printable ASCII characters, with no space`);
  return name;
}
