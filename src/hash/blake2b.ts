import { startBlake2b } from "../native/blake2b.js";
import { Blake2, type Blake2Options } from "./blake2.js";

export type { Blake2Options, Blake2Tree } from "./blake2.js";

const VARIANT = Object.freeze({ name: "BLAKE2b", width: 64, offsetWidth: 8, start: startBlake2b });

/**
 * BLAKE2b (RFC 7693), made for 64-bit processors. The digest and the key have up to 64 bytes, and the salt and the
 * personalization up to 16 each. It is always a `Hash`, and with a key also a `Mac`.
 */
export class Blake2b extends Blake2 {
  constructor(options?: Blake2Options) {
    super(VARIANT, options);
  }
}
