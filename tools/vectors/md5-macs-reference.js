// MD5MAC and XMACC, written plainly from their definitions, because no maintained library has them. It shares
// nothing with motecrypt. Everything is a Buffer.
import { bytes as fromHex } from "./inputs.js";

const rotateLeft = (x, bits) => (x << bits) | (x >>> (32 - bits));
const rotateRight = (x, bits) => rotateLeft(x, 32 - bits);
const xor = (a, b) => Buffer.from(a.map((byte, i) => byte ^ b[i]));

/** `order` is "LE" or "BE". */
const toWords = (bytes, order) =>
  Array.from({ length: bytes.length / 4 }, (_, i) => bytes[`readInt32${order}`](4 * i));

function fromWords(words, order) {
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, i) => bytes[`writeInt32${order}`](word | 0, 4 * i));
  return bytes;
}

/** A compression function from its steps: `steps(state, block, ...rest)` works on words. */
const compression =
  (order, steps) =>
  (state, block, ...rest) => {
    const before = toWords(state, order);
    const after = steps(before, toWords(block, order), ...rest);
    return fromWords(
      after.map((word, i) => word + before[i]),
      order,
    );
  };

const MD5_SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

const md5 = compression("LE", ([a, b, c, d], X, added = [0, 0, 0, 0]) => {
  for (let i = 0; i < 64; i++) {
    const round = i >> 4;
    const f = [(b & c) | (~b & d), (b & d) | (c & ~d), b ^ c ^ d, c ^ (b | ~d)][round];
    const k = [i, 5 * i + 1, 3 * i + 5, 7 * i][round] % 16;
    const constant = Math.floor(2 ** 32 * Math.abs(Math.sin(i + 1))) + added[round];
    [a, b, c, d] = [d, (b + rotateLeft(a + f + X[k] + constant, MD5_SHIFTS[4 * round + (i % 4)])) | 0, b, c];
  }
  return [a, b, c, d];
});

const sha1 = compression("BE", ([a, b, c, d, e], W) => {
  for (let t = 0; t < 80; t++) {
    const round = Math.floor(t / 20);
    W[t] ??= rotateLeft(W[t - 3] ^ W[t - 8] ^ W[t - 14] ^ W[t - 16], 1);
    const f = [(b & c) ^ (~b & d), b ^ c ^ d, (b & c) ^ (b & d) ^ (c & d), b ^ c ^ d][round];
    const K = Math.floor(2 ** 30 * Math.sqrt([2, 3, 5, 10][round]));
    [a, b, c, d, e] = [(rotateLeft(a, 5) + f + e + K + W[t]) | 0, a, rotateLeft(b, 30), c, d];
  }
  return [a, b, c, d, e];
});

const PRIMES = [];
for (let n = 2; PRIMES.length < 64; n++) if (PRIMES.every((prime) => n % prime)) PRIMES.push(n);

const sha256 = compression("BE", ([a, b, c, d, e, f, g, h], W) => {
  const sum = (x, p, q, r) => rotateRight(x, p) ^ rotateRight(x, q) ^ rotateRight(x, r);
  const sigma = (x, p, q, r) => rotateRight(x, p) ^ rotateRight(x, q) ^ (x >>> r);
  for (let t = 0; t < 64; t++) {
    W[t] ??= (sigma(W[t - 2], 17, 19, 10) + W[t - 7] + sigma(W[t - 15], 7, 18, 3) + W[t - 16]) | 0;
    const K = Math.floor(2 ** 32 * (Math.cbrt(PRIMES[t]) % 1));
    const T1 = h + sum(e, 6, 11, 25) + ((e & f) ^ (~e & g)) + K + W[t];
    const T2 = sum(a, 2, 13, 22) + ((a & b) ^ (a & c) ^ (b & c));
    [a, b, c, d, e, f, g, h] = [(T1 + T2) | 0, a, b, c, (d + T1) | 0, e, f, g];
  }
  return [a, b, c, d, e, f, g, h];
});

const blocksOf = (bytes) =>
  Array.from({ length: bytes.length / 64 }, (_, i) => bytes.subarray(64 * i, 64 * i + 64));

/** `encode(high, low)` writes the two words of the length in bits. */
function paddedBlocks(message, encode) {
  const zeros = Buffer.alloc((119 - (message.length % 64)) % 64);
  const length = encode(Math.floor(message.length / 2 ** 29), 8 * message.length);
  return blocksOf(Buffer.concat([message, fromHex("80"), zeros, length]));
}

const MD5_INITIAL = fromHex("0123456789abcdeffedcba9876543210");
const T = [
  "97ef45ac290f43cd457e1b551c801134",
  "b177ce962e728e7c5f5aab0a3643be18",
  "9d21b421bc87b94da29d27bdc75bd7c3",
].map(fromHex);

export function referenceMd5Mac(key, message) {
  const [K0, K1, K2] = [0, 1, 2].map((i) => {
    const U = [0, 1, 2, 3, 4, 5].map((j) => T[(i + j) % 3]);
    return blocksOf(Buffer.concat([key, ...U, key])).reduce((state, block) => md5(state, block), MD5_INITIAL);
  });
  const blocks = paddedBlocks(message, (high, low) => fromWords([low, high], "LE"));
  blocks.push(Buffer.concat([K2, ...T.map((constant) => xor(K2, constant))]));
  return blocks.reduce((state, block) => md5(state, block, toWords(K1, "LE")), K0);
}

/** `hash` is "md5", "sha1" or "sha256", and `c` is the counter as the tag has it. */
export function referenceXmacc(hash, key, c, message) {
  const F = (i, block) => ({ md5, sha1, sha256 })[hash](Buffer.concat([key, fromWords([i], "BE")]), block);
  const blocks = paddedBlocks(message, (high, low) => fromWords([high, low], hash === "md5" ? "BE" : "LE"));
  const counter = fromWords([c], "BE");
  const ofCounter = F(0, Buffer.concat([Buffer.alloc(60), counter]));
  return Buffer.concat([
    counter,
    blocks.reduce((Z, block, j) => xor(Z, F(0x80000001 + j, block)), ofCounter),
  ]);
}
