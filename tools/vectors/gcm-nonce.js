// GCM hashes a 16-byte nonce N into J0 = (N H + len) H, which can be solved for N.
import { be } from "./inputs.js";
import { opensslAes } from "./oracles.js";

const ONE = 1n << 127n;

/** SP 800-38D, section 6.3. */
function multiply(x, y) {
  let z = 0n;
  for (let bit = ONE; bit; bit >>= 1n) {
    if (x & bit) z ^= y;
    y = (y >> 1n) ^ (y & 1n ? 0xe1n << 120n : 0n);
  }
  return z;
}

/** x^(2^128 - 2), which is x^2 x^4 … x^(2^127). */
function invert(x) {
  let product = ONE;
  for (let i = 1; i < 128; i++) product = multiply(product, (x = multiply(x, x)));
  return product;
}

/** The nonce whose pre-counter block is `J0` under this AES key. All three are hex. */
export function nonceForPreCounter(key, J0) {
  const inverse = invert(BigInt(`0x${opensslAes("encrypt", "ecb", key, "", "00".repeat(16))}`));
  return be(multiply(multiply(BigInt(`0x${J0}`), inverse) ^ 128n, inverse), 16);
}
