// DES and triple DES (FIPS 46-3), as block ciphers with 8-byte blocks. For tests only: not constant time.

// FIPS 46-3 numbers bits from 1, most significant first.
// prettier-ignore
const IP = Object.freeze([
  58, 50, 42, 34, 26, 18, 10, 2, 60, 52, 44, 36, 28, 20, 12, 4,
  62, 54, 46, 38, 30, 22, 14, 6, 64, 56, 48, 40, 32, 24, 16, 8,
  57, 49, 41, 33, 25, 17, 9, 1, 59, 51, 43, 35, 27, 19, 11, 3,
  61, 53, 45, 37, 29, 21, 13, 5, 63, 55, 47, 39, 31, 23, 15, 7,
]);
const INVERSE_IP = Object.freeze(IP.map((_, i) => IP.indexOf(i + 1) + 1));
// prettier-ignore
const P = Object.freeze([
  16, 7, 20, 21, 29, 12, 28, 17, 1, 15, 23, 26, 5, 18, 31, 10,
  2, 8, 24, 14, 32, 27, 3, 9, 19, 13, 30, 6, 22, 11, 4, 25,
]);
// prettier-ignore
const PC1 = Object.freeze([
  57, 49, 41, 33, 25, 17, 9, 1, 58, 50, 42, 34, 26, 18, 10, 2, 59, 51, 43, 35, 27, 19, 11, 3, 60, 52, 44, 36,
  63, 55, 47, 39, 31, 23, 15, 7, 62, 54, 46, 38, 30, 22, 14, 6, 61, 53, 45, 37, 29, 21, 13, 5, 28, 20, 12, 4,
]);
// prettier-ignore
const PC2 = Object.freeze([
  14, 17, 11, 24, 1, 5, 3, 28, 15, 6, 21, 10, 23, 19, 12, 4, 26, 8, 16, 7, 27, 20, 13, 2,
  41, 52, 31, 37, 47, 55, 30, 40, 51, 45, 33, 48, 44, 49, 39, 56, 34, 53, 46, 42, 50, 36, 29, 32,
]);
const LEFT_SHIFTS = Object.freeze([1, 1, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 1]);

// S1 to S8: four rows each, a hex digit per column.
const S = Object.freeze([
  "e4d12fb83a6c5907 0f74e2d1a6cb9538 41e8d62bfc973a50 fc8249175b3ea06d",
  "f18e6b34972dc05a 3d47f28ec01a69b5 0e7ba4d158c6932f d8a13f42b67c05e9",
  "a09e63f51dc7b428 d709346a285ecbf1 d6498f30b12c5ae7 1ad069874fe3b52c",
  "7de3069a1285bc4f d8b56f03472c1ae9 a690cb7df13e5284 3f06a1d8945bc72e",
  "2c417ab6853fd0e9 eb2c47d150fa3986 421bad78f9c5630e b8c71e2d6f09a453",
  "c1af92680d34e75b af427c9561de0b38 9ef528c3704a1db6 432c95fabe17608d",
  "4b2ef08d3c975a61 d0b7491ae35c2f86 14bdc37eaf680592 6bd814a7950fe23c",
  "d2846fb1a93e50c7 1fd8a374c56b0e92 7b419ce206adf358 21e74a8dfc90356b",
]);

// P applied to each S-box's output, indexed by the box and then its six input bits.
function permutedOutput(_, index) {
  const row = ((index >> 4) & 2) | (index & 1);
  const column = (index >> 1) & 15;
  const word = parseInt(S[index >> 6][17 * row + column], 16) << (28 - 4 * (index >> 6));
  return P.reduce((result, bit) => (result << 1) | ((word >>> (32 - bit)) & 1), 0);
}
const SP = Object.freeze(Array.from({ length: 8 * 64 }, permutedOutput));

const bitOf = (bytes, number) => (bytes[(number - 1) >> 3] >> (7 - ((number - 1) & 7))) & 1;

function permute(bytes, table) {
  const result = new Uint8Array(8);
  for (let i = 0; i < 64; i++) result[i >> 3] |= bitOf(bytes, table[i]) << (7 - (i & 7));
  return result;
}

/** K1 to K16, each as eight groups of six bits. */
function schedule(key) {
  const cd = PC1.map((number) => bitOf(key, number));
  const groups = new Uint8Array(16 * 8);
  for (let round = 0, shift = 0; round < 16; round++) {
    shift += LEFT_SHIFTS[round];
    for (let i = 0; i < 48; i++) {
      const at = PC2[i] - 1;
      const bit = cd[(at < 28 ? 0 : 28) + ((at + shift) % 28)];
      groups[8 * round + Math.floor(i / 6)] |= bit << (5 - (i % 6));
    }
  }
  return groups;
}

function f(r, groups, round) {
  let result = 0;
  for (let box = 0; box < 8; box++) {
    // E gives each box four bits of R and their two neighbours.
    const turn = (4 * box + 5) & 31;
    const expanded = ((r << turn) | (r >>> (32 - turn))) & 63;
    result |= SP[64 * box + (expanded ^ groups[8 * round + box])];
  }
  return result;
}

function crypt(groups, decrypting, block, out) {
  const state = permute(block, IP);
  const words = new DataView(state.buffer);
  let l = words.getInt32(0);
  let r = words.getInt32(4);
  for (let round = 0; round < 16; round++) {
    const next = l ^ f(r, groups, decrypting ? 15 - round : round);
    l = r;
    r = next;
  }
  words.setInt32(0, r);
  words.setInt32(4, l);
  out.set(permute(state, INVERSE_IP));
}

export class Des {
  blockSize = 8;
  #groups;

  constructor(key) {
    if (key.length !== 8) throw new RangeError("a DES key has 8 bytes");
    this.#groups = schedule(key);
  }

  encryptBlock(block, out) {
    crypt(this.#groups, false, block, out);
  }

  decryptBlock(block, out) {
    crypt(this.#groups, true, block, out);
  }
}

export class TripleDes {
  blockSize = 8;
  #stages;

  constructor(key) {
    if (key.length !== 24) throw new RangeError("a triple DES key has 24 bytes");
    this.#stages = [0, 8, 16].map((start) => new Des(key.subarray(start, start + 8)));
  }

  encryptBlock(block, out) {
    this.#stages[0].encryptBlock(block, out);
    this.#stages[1].decryptBlock(out, out);
    this.#stages[2].encryptBlock(out, out);
  }

  decryptBlock(block, out) {
    this.#stages[2].decryptBlock(block, out);
    this.#stages[1].encryptBlock(out, out);
    this.#stages[0].decryptBlock(out, out);
  }
}
