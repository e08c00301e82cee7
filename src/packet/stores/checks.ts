import type { Bytes } from "../../core/types.js";
import { lengthOf } from "../../native/secret.js";
import { checkName } from "../store-checks.js";

/** What one page of NVS holds. A file takes the same, so that code moves between the two. */
export const MAX_VALUE_LENGTH = 4000;

/** Gives the value's length. */
export function checkValue(value: Bytes): number {
  const length = lengthOf(value, "value");
  if (length > MAX_VALUE_LENGTH) throw new RangeError(`value must be at most ${MAX_VALUE_LENGTH} bytes`);
  return length;
}

/** NVS has one rule for the names of records and of namespaces. */
export function checkNamespace(namespace = "motecrypt"): string {
  return checkName(namespace, undefined, "namespace");
}
