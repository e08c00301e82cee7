import { checkInteger, checkOptions } from "../core/check.js";
import type { Bytes, Mac } from "../core/types.js";
import { copy, xorInteger } from "../native/range.js";
import { lengthOf } from "../native/secret.js";

export interface KbkdfOptions {
  /** The counter's bytes, from 1 to 4, the default. */
  readonly counterLength?: number | undefined;
  /** Fixed input that comes before the counter. By default the counter is first. */
  readonly beforeCounter?: Bytes | undefined;
}

const MAX_LENGTH = 1 << 20;

/**
 * The KDF in counter mode of NIST SP 800-108 (section 4.1), over a keyed `Cmac` or `Hmac` with its full tag.
 *
 * `fixedInput` is used as it is. The standard's usual form is Label, a zero byte, Context, then the output's length
 * in bits; without that length, a short key is the start of a longer one.
 */
export function kbkdf(mac: Mac, fixedInput: Bytes, length: number, options?: KbkdfOptions): Uint8Array {
  if (typeof (mac as Partial<Mac> | undefined)?.sign !== "function")
    throw new TypeError("mac must be a keyed Mac, such as a Cmac");
  const { counterLength = 4, beforeCounter = new Uint8Array(0) } = checkOptions(options);
  const r = checkInteger(counterLength, "counterLength", 1, 4);
  const h = checkInteger(mac.tagLength, "the mac's tagLength", 8, 128);
  // Steps 1 and 2: the counter may not wrap.
  checkInteger(length, "length", 0, Math.min(MAX_LENGTH, h * (2 ** (8 * r) - 1)));
  lengthOf(fixedInput, "fixedInput");
  lengthOf(beforeCounter, "beforeCounter");

  const result = new Uint8Array(length);
  const counter = new Uint8Array(r);
  const input = [beforeCounter, counter, fixedInput];
  const K = new Uint8Array(h);
  try {
    // Step 4: K(i) := PRF(K_IN, [i]_2 || fixed input), and the result is K(1) || K(2) || …
    for (let i = 1, at = 0; at < length; i++, at += h) {
      xorInteger(counter.fill(0), 0, r, i);
      copy(result, at, mac.sign(input, K), 0, Math.min(h, length - at));
    }
    return result;
  } catch (error) {
    result.fill(0);
    throw error;
  } finally {
    K.fill(0);
  }
}
