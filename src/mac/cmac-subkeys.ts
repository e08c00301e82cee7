// The part of CMAC that the constructions built on it share.
import { ENCRYPT } from "../core/constants.js";
import { doubleBlock } from "../native/chain.js";
import { blockSizeOf, transformBlock, type Cipher } from "../native/cipher.js";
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
  transformBlock(cipher, ENCRYPT, L, L); // Step 1: L := AES(K, const_Zero)
  doubleBlock(subkeys, 0, L, 0, n, constRb(n)); // Step 2: K1 := L << 1, XOR const_Rb if MSB(L) is 1
  doubleBlock(subkeys, n, subkeys, 0, n, constRb(n)); // Step 3: K2 := the same of K1
  destroy(L);
  return subkeys;
}
