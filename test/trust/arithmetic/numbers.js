import { fromHex } from "../../../hosttest/vectors/bytes.js";

/** Big-endian. */
export const bytesOf = (number, length) => fromHex(number.toString(16).padStart(2 * length, "0"));

let state = 4493n;

/** A number of up to 16 bytes, and the same on every run. */
export function noise(length) {
  state = (state * 0xd1342543de82ef95d1342543de82ef95d1342543de82ef95n + 1n) & (2n ** 256n - 1n);
  return state >> BigInt(256 - 8 * length);
}

/** x^(p - 2), for a prime p. */
export function inverse(x, p) {
  let product = 1n;
  for (let e = p - 2n; e > 0n; e >>= 1n, x = (x * x) % p) if (e % 2n === 1n) product = (product * x) % p;
  return product;
}
