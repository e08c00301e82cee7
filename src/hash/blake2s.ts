import { startBlake2s } from "../native/blake2s.js";
import { Blake2, type Blake2Options } from "./blake2.js";

export type { Blake2Options, Blake2Tree } from "./blake2.js";

const VARIANT = Object.freeze({ name: "BLAKE2s", width: 32, offsetWidth: 6, start: startBlake2s });

/**
 * BLAKE2s (RFC 7693), made for 32-bit chips. The digest and the key have up to 32 bytes, and the salt and the
 * personalization up to 8 each. It is always a `Hash`, and with a key also a `Mac`.
 */
export class Blake2s extends Blake2 {
  constructor(options?: Blake2Options) {
    super(VARIANT, options);
  }
}
