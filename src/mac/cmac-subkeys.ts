// The part of CMAC that the constructions built on it share.
import { SIGN } from "../core/constants.js";
import { cbcMac, doublings } from "../native/chain.js";
import { blockSizeOf, type Cipher } from "../native/cipher.js";
import { destroy, Secret } from "../native/secret.js";

/** RFC 4493, section 2.4: an incomplete last block is padded with a single 1 bit, then zeros. */
export const PADDING = 0x80;

/**
 * const_Rb: the low terms of the first irreducible polynomial of least weight. SP 800-38B, section 5.3, gives the
 * two narrow ones; the wide ones are those of Botan, Bouncy Castle and Crypto++.
 */
export function constRb(blockSize: number): number {
  if (blockSize === 8) return 0x1b;
  if (blockSize === 16) return 0x87;
  if (blockSize === 32) return 0x425;
  return blockSize === 64 ? 0x125 : 0x80043;
}

/** Generate_Subkey (RFC 4493, section 2.3). Returns K1, then K2. */
export function generateSubkeys(cipher: Cipher): Secret {
  const n = blockSizeOf(cipher);
  const L = new Secret(n);
  const subkeys = new Secret(2 * n);
  // Step 1: L := AES(K, const_Zero). The masks are still zero, so a chain of that one block is its encryption.
  cbcMac(cipher, undefined, L, PADDING, subkeys, n, SIGN, L);
  // Steps 2 and 3: K1 := L << 1, XOR const_Rb if MSB(L) is 1; and K2 likewise from K1.
  doublings(subkeys, L, constRb(n));
  destroy(L);
  return subkeys;
}
