// The paddings of CBC and of the MACs built on it, as the native operations number them.
import type { Padding } from "../native/cbc.js";

export const UNPADDED = 0;
export const PKCS7 = 1;
const ISO7816 = 2;

/** `unpadded` is what the construction calls its default. */
export function checkPadding(padding: unknown, unpadded: string): Padding {
  if (padding === undefined || padding === unpadded) return UNPADDED;
  if (padding === "pkcs7") return PKCS7;
  if (padding === "iso7816") return ISO7816;
  const Problem = typeof padding === "string" ? RangeError : TypeError;
  throw new Problem(`padding must be "${unpadded}", "pkcs7" or "iso7816"`);
}
