// Threefish-256, -512 and -1024 (The Skein Hash Function Family 1.3, section 3.3) with a zero tweak,
// forward direction only. For tests only: it is the cipher with 32, 64 and 128-byte blocks.
import { low64 } from "./words.js";

// Tables 3 and 4, by block size. The rotations are eight rows, with a column for each MIX of a round.
// prettier-ignore
const VARIANTS = Object.freeze({
  32: Object.freeze({
    rounds: 72,
    permutation: Object.freeze([0, 3, 2, 1]),
    rotations: Object.freeze([14, 16, 52, 57, 23, 40, 5, 37, 25, 33, 46, 12, 58, 22, 32, 32]),
  }),
  64: Object.freeze({
    rounds: 72,
    permutation: Object.freeze([2, 1, 4, 7, 6, 5, 0, 3]),
    rotations: Object.freeze([
      46, 36, 19, 37, 33, 27, 14, 42, 17, 49, 36, 39, 44, 9, 54, 56,
      39, 30, 34, 24, 13, 50, 10, 17, 25, 29, 39, 43, 8, 35, 56, 22,
    ]),
  }),
  128: Object.freeze({
    rounds: 80,
    permutation: Object.freeze([0, 9, 2, 13, 6, 11, 4, 15, 10, 7, 12, 3, 14, 5, 8, 1]),
    rotations: Object.freeze([
      24, 13, 8, 47, 8, 17, 22, 37, 38, 19, 10, 55, 49, 18, 23, 52,
      33, 4, 51, 13, 34, 41, 59, 17, 5, 20, 48, 41, 47, 28, 16, 25,
      41, 9, 37, 31, 12, 47, 44, 30, 16, 34, 56, 51, 4, 53, 42, 41,
      31, 44, 47, 46, 19, 42, 44, 25, 9, 48, 35, 52, 23, 31, 37, 20,
    ]),
  }),
});

function toWords(bytes) {
  const words = new Array(bytes.length / 8).fill(0n);
  for (let i = bytes.length - 1; i >= 0; i--) words[i >> 3] = (words[i >> 3] << 8n) | BigInt(bytes[i]);
  return words;
}

export class Threefish {
  blockSize;
  #key;

  /** The block is as long as the key. */
  constructor(key) {
    if (!VARIANTS[key.length]) throw new RangeError("a Threefish key has 32, 64 or 128 bytes");
    this.blockSize = key.length;
    this.#key = toWords(key);
    const C240 = 0x1bd11bdaa9fc1a22n;
    this.#key.push(this.#key.reduce((parity, word) => parity ^ word, C240));
  }

  encryptBlock(block, out) {
    const { rounds, permutation, rotations } = VARIANTS[this.blockSize];
    const v = toWords(block);
    const mixed = v.slice();
    const count = v.length;
    for (let d = 0; d < rounds; d++) {
      if (d % 4 === 0) this.#addSubkey(v, d / 4);
      for (let i = 0; i < count; i += 2) {
        const turn = BigInt(rotations[((d % 8) * count + i) >> 1]);
        const x1 = v[i + 1];
        mixed[i] = low64(v[i] + x1);
        mixed[i + 1] = (low64(x1 << turn) | (x1 >> (64n - turn))) ^ mixed[i];
      }
      for (let i = 0; i < count; i++) v[i] = mixed[permutation[i]];
    }
    this.#addSubkey(v, rounds / 4);
    for (let i = 0; i < 8 * count; i++) out[i] = Number((v[i >> 3] >> BigInt(8 * (i & 7))) & 0xffn);
  }

  #addSubkey(v, s) {
    v[v.length - 1] += BigInt(s);
    for (let i = 0; i < v.length; i++) v[i] = low64(v[i] + this.#key[(s + i) % this.#key.length]);
  }
}
