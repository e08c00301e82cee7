// Apart from check.ts, so that firmware with only CMAC does not carry it.
import { checkOptions } from "./check.js";
import type { TagOptions } from "./types.js";

/** The tag length, for a standard that lists those it allows. They ascend, and the last is the default. */
export function checkListedTagLength(options: TagOptions | undefined, allowed: readonly number[]): number {
  const full = Math.max(...allowed);
  const { tagLength = full } = checkOptions(options);
  if (allowed.includes(tagLength)) return tagLength;
  const Problem = typeof tagLength === "number" ? RangeError : TypeError;
  const shorter = allowed.slice(0, -1).join(", ");
  throw new Problem(`tagLength must be ${shorter && `${shorter} or `}${full}`);
}
