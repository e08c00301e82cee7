import { fillRandom } from "../native/random.js";
import { checkInteger } from "./check.js";

const MOST_AT_ONCE = 1 << 24;

/** Up to 16 MiB of bytes fit for keys, from the system or the chip. It throws rather than give weaker ones. */
export function randomBytes(length: number): Uint8Array {
  return fillRandom(checkInteger(length, "length", 0, MOST_AT_ONCE), undefined);
}
