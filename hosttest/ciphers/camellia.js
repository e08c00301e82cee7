// Camellia (RFC 3713), forward direction only. For tests only: not constant time.
import { low32, low64 } from "./words.js";

/** SBOX1 from its algebraic definition in the designers' specification: h(g(f(x ^ c5))) ^ 6e. */
function computeSbox() {
  // The powers of β, a root of x^8 + x^6 + x^5 + x^3 + 1.
  const power = new Uint8Array(255);
  for (let i = 0, x = 1; i < 255; i++, x = (x << 1) ^ (x & 0x80 ? 0x169 : 0)) power[i] = x;

  // g inverts in the basis 1, α, α², α³, β, αβ, α²β, α³β, where α = β^238.
  const element = new Uint8Array(256).map((_, x) => {
    let sum = 0;
    for (let bit = 0; bit < 8; bit++) if ((x >> bit) & 1) sum ^= power[(238 * (bit & 3) + (bit >> 2)) % 255];
    return sum;
  });
  const g = (x) => x && element.indexOf(power[(255 - power.indexOf(element[x])) % 255]);

  // f and h are linear: each output bit is the sum of the input bits listed, 1 being the most significant.
  const linear = (rows) => (x) =>
    rows.reduce((y, row) => (y << 1) | (row.reduce((sum, bit) => sum ^ (x >> (8 - bit)), 0) & 1), 0);
  // prettier-ignore
  const f = linear([[6, 2], [7, 1], [8, 5, 3], [8, 3], [7, 4], [5, 2], [8, 1], [6, 4]]);
  // prettier-ignore
  const h = linear([[5, 6, 2], [6, 2], [7, 4], [8, 2], [7, 3], [8, 1], [5, 1], [6, 3]]);

  return Array.from({ length: 256 }, (_, x) => h(g(f(x ^ 0xc5))) ^ 0x6e);
}

const SBOX1 = Object.freeze(computeSbox());
const rotate8 = (x, n) => ((x << n) | (x >> (8 - n))) & 0xff;
const rotate32 = (x) => low32((x << 1n) | (x >> 31n));
const toNumber = (bytes) => bytes.reduce((number, byte) => (number << 8n) | BigInt(byte), 0n);

// Section 2.4.1.
function F(input, subkey) {
  const x = input ^ subkey;
  const high = Number(x >> 32n);
  const low = Number(low32(x));
  const t1 = SBOX1[high >>> 24];
  const t2 = rotate8(SBOX1[(high >>> 16) & 0xff], 1);
  const t3 = rotate8(SBOX1[(high >>> 8) & 0xff], 7);
  const t4 = SBOX1[rotate8(high & 0xff, 1)];
  const t5 = rotate8(SBOX1[low >>> 24], 1);
  const t6 = rotate8(SBOX1[(low >>> 16) & 0xff], 7);
  const t7 = SBOX1[rotate8((low >>> 8) & 0xff, 1)];
  const t8 = SBOX1[low & 0xff];
  return toNumber([
    t1 ^ t3 ^ t4 ^ t6 ^ t7 ^ t8,
    t1 ^ t2 ^ t4 ^ t5 ^ t7 ^ t8,
    t1 ^ t2 ^ t3 ^ t5 ^ t6 ^ t8,
    t2 ^ t3 ^ t4 ^ t5 ^ t6 ^ t7,
    t1 ^ t2 ^ t6 ^ t7 ^ t8,
    t2 ^ t3 ^ t5 ^ t7 ^ t8,
    t3 ^ t4 ^ t5 ^ t6 ^ t8,
    t1 ^ t4 ^ t5 ^ t6 ^ t7,
  ]);
}

// Section 2.4.2.
function FL(input, subkey) {
  const x2 = low32(input) ^ rotate32((input & subkey) >> 32n);
  const x1 = (input >> 32n) ^ (x2 | low32(subkey));
  return (x1 << 32n) | x2;
}

function FLINV(input, subkey) {
  const y1 = (input >> 32n) ^ low32(input | subkey);
  const y2 = low32(input) ^ rotate32(y1 & (subkey >> 32n));
  return (y1 << 32n) | y2;
}

function twoRounds(state, first, second) {
  const d2 = low64(state) ^ F(state >> 64n, first);
  const d1 = (state >> 64n) ^ F(d2, second);
  return (d1 << 64n) | d2;
}

/** Section 2.2: the subkeys in the order of use, two to a 128-bit number. */
function schedule(key) {
  const SIGMA = [
    0xa09e667f3bcc908bn,
    0xb67ae8584caa73b2n,
    0xc6ef372fe94f82ben,
    0x54ff53a5f1d36f1cn,
    0x10e527fade682d1dn,
    0xb05688c2b3e6c1fdn,
  ];
  const KL = toNumber(key.subarray(0, 16));
  const rest = toNumber(key.subarray(16));
  const KR = key.length === 24 ? (rest << 64n) | (rest ^ 0xffffffffffffffffn) : rest;
  const KA = twoRounds(twoRounds(KL ^ KR, SIGMA[0], SIGMA[1]) ^ KL, SIGMA[2], SIGMA[3]);
  const KB = twoRounds(KA ^ KR, SIGMA[4], SIGMA[5]);
  const r = (x, n) => ((x << BigInt(n)) | (x >> BigInt(128 - n))) & ((1n << 128n) - 1n);

  // prettier-ignore
  return key.length === 16
    ? [
        KL, KA, r(KL, 15), r(KA, 15),
        r(KA, 30), r(KL, 45), ((r(KA, 45) >> 64n) << 64n) | low64(r(KL, 60)), r(KA, 60),
        r(KL, 77), r(KL, 94), r(KA, 94), r(KL, 111),
        r(KA, 111),
      ]
    : [
        KL, KB, r(KR, 15), r(KA, 15),
        r(KR, 30), r(KB, 30), r(KL, 45), r(KA, 45),
        r(KL, 60), r(KR, 60), r(KB, 60), r(KL, 77),
        r(KA, 77), r(KR, 94), r(KA, 94), r(KL, 111),
        r(KB, 111),
      ];
}

export class Camellia {
  blockSize = 16;
  #subkeys;

  constructor(key) {
    if (![16, 24, 32].includes(key.length)) throw new RangeError("a Camellia key has 16, 24 or 32 bytes");
    this.#subkeys = schedule(key);
  }

  // Section 2.3: an FL layer follows every six rounds but the last six.
  encryptBlock(block, out) {
    const last = this.#subkeys.length - 1;
    let state = toNumber(block) ^ this.#subkeys[0];
    for (let i = 1; i < last; i++) {
      const first = this.#subkeys[i] >> 64n;
      const second = low64(this.#subkeys[i]);
      if (i % 4) state = twoRounds(state, first, second);
      else state = (FL(state >> 64n, first) << 64n) | FLINV(low64(state), second);
    }
    state = ((low64(state) << 64n) | (state >> 64n)) ^ this.#subkeys[last];
    for (let i = 15; i >= 0; i--, state >>= 8n) out[i] = Number(state & 0xffn);
  }
}
