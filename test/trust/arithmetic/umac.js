// UHASH's second and third layers at the edges of their primes, against RFC 4418's definitions in BigInt.
// A stand-in cipher lets the test choose the keys. With NH's key and the pad all zeros, a chunk's hash is chosen too.
import { Umac } from "motecrypt/mac/umac";
import { join, same, test } from "../../../hosttest/contract/harness.js";
import { bytesOf, inverse, noise } from "./numbers.js";

const P36 = 2n ** 36n - 5n;
const LAYERS = {
  64: { bits: 64n, p: 2n ** 64n - 59n, mask: 0x01ffffff01ffffffn },
  128: { bits: 128n, p: 2n ** 128n - 159n, mask: 0x01ffffff01ffffff01ffffff01ffffffn },
};
const ONES = 2n ** 64n - 1n;
const POLY64_WORDS = 2 ** 14;
/** L1-HASH adds the length in bits, so this is the hash of a chunk of zeros. */
const BLANK = 8192n;

/** Section 5.3.2. */
function poly({ bits, p }, k, words) {
  const maxwordrange = 2n ** bits - 2n ** (bits - 32n);
  const step = (y, m) => (k * y + m) % p;
  return words.reduce(
    (y, m) => (m >= maxwordrange ? step(step(y, p - 1n), m - (2n ** bits - p)) : step(y, m)),
    1n,
  );
}

/** Section 5.3.1. */
function l2Hash({ k64, k128 }, hashes) {
  const y = poly(LAYERS[64], k64, hashes.slice(0, POLY64_WORDS));
  if (hashes.length <= POLY64_WORDS) return y;
  const rest = [...hashes.slice(POLY64_WORDS), 1n << 63n, 0n];
  const pairs = Array.from({ length: rest.length >> 1 }, (_, i) => (rest[2 * i] << 64n) | rest[2 * i + 1]);
  return poly(LAYERS[128], k128, [y, ...pairs]);
}

/** Section 5.4, with a K2 of zeros. */
function l3Hash({ l3 }, M) {
  const sum = l3.reduce((sum, k, i) => sum + ((M >> BigInt(112 - 16 * i)) & 0xffffn) * (k % P36), 0n);
  return (sum % P36) & 0xffffffffn;
}

/** All four iterations get the same keys. */
function umacWith({ k64, k128, l3 }) {
  const derived = {
    2: join(bytesOf(k64, 8), bytesOf(k128, 16)),
    3: join(...l3.map((k) => bytesOf(k, 8))),
  };
  // Section 3.2.1: a block has the key's index in byte 7, and its own number in byte 15.
  function encryptBlock(block, out) {
    const [key, start] = [derived[block[7]], 16 * (block[15] - 1)];
    for (let i = 0; i < 16; i++) out[i] = key ? key[(start + i) % key.length] : 0;
  }
  return new Umac(new Uint8Array(16), { cipher: () => ({ blockSize: 16, encryptBlock }) });
}

/** NH multiplies words i and i + 4. Under a key of zeros, every iteration gets the same sum. */
function writeChunk(chunk, hash) {
  const sum = (hash - BLANK) & ONES;
  const [high, low] = [Number(sum >> 32n), Number(sum & 0xffffffffn)];
  chunk.set(new Uint8Array(Uint32Array.of(high, high, low, 0, 2 ** 31, 2 ** 31, 1, 0).buffer));
}

const message = new Uint8Array(1024 * (POLY64_WORDS + 8));

/** The message is `blanks` chunks of zeros, then chunks with these hashes. */
function check(name, keys, blanks, hashes) {
  test(`UMAC: ${name}`, () => {
    const whole = message.subarray(0, 1024 * (blanks + hashes.length));
    const end = whole.subarray(1024 * blanks);
    hashes.forEach((hash, i) => writeChunk(end.subarray(1024 * i), hash));
    const tag = umacWith(keys).sign(new Uint8Array(1), whole);
    end.fill(0);
    const all = [...Array(blanks).fill(BLANK), ...hashes];
    const word = bytesOf(l3Hash(keys, all.length > 1 ? l2Hash(keys, all) : all[0]), 4);
    same(tag, join(word, word, word, word));
  });
}

const drawKeys = () => ({
  k64: noise(8) & LAYERS[64].mask,
  k128: noise(16) & LAYERS[128].mask,
  l3: Array.from({ length: 8 }, () => noise(8)),
});
const largestKeys = () => ({ ...drawKeys(), k64: LAYERS[64].mask, k128: LAYERS[128].mask });

/** On both sides of the range that takes the marker, and of p. The third borrows when the offset is taken off. */
function rareWords({ bits, p }) {
  const range = 2n ** bits - 2n ** (bits - 32n);
  return [0n, range - 1n, range, range + 1n, p - 1n, p, p + 1n, 2n ** bits - 1n];
}

/** Below the offset, a result also has a form of p or more that fits in a word. */
const rareResults = ({ bits, p }) => [0n, 1n, 2n ** bits - p - 1n, 2n ** bits - p, p - 1n];

function poly64() {
  const layer = LAYERS[64];
  for (const keys of [drawKeys(), largestKeys()]) {
    // Vectors close all but the first and last chunks, so the rare step comes at each place.
    for (const [before, after] of [
      [0, 1],
      [1, 0],
      [1, 1],
      [2, 2],
      [3, 5],
    ]) {
      const [head, tail] = [before, after].map((length) => Array.from({ length }, () => noise(8)));
      for (const word of rareWords(layer)) check(`a word of ${word}`, keys, 0, [...head, word, ...tail]);
      for (const y of rareResults(layer)) {
        const word = (y + layer.p - poly(layer, keys.k64, [...head, 0n])) % layer.p;
        check(`a 64-bit result of ${y}`, keys, 0, [...head, word, ...tail]);
      }
    }
  }
}

function poly128() {
  const layer = LAYERS[128];
  const halves = (word) => [word >> 64n, word & ONES];
  const keys = largestKeys();
  for (const word of rareWords(layer)) check(`a word of ${word}`, keys, POLY64_WORDS, halves(word));
  check("a marker in the padded word", drawKeys(), POLY64_WORDS, [ONES]);
  check("markers on both sides of the change", drawKeys(), POLY64_WORDS - 2, Array(6).fill(ONES));

  // The padding's word comes last, so the result moves by k128 for each unit of the word before it.
  const base = l2Hash(keys, [...Array(POLY64_WORDS).fill(BLANK), 0n, 0n]);
  for (const y of rareResults(layer)) {
    const word = ((y + layer.p - base) * inverse(keys.k128, layer.p)) % layer.p;
    check(`a 128-bit result of ${y}`, keys, POLY64_WORDS, halves(word));
  }
}

/** A message of one chunk goes straight to L3-HASH, where the last key multiplies its low 16 bits. */
function layer3() {
  const multiples = [P36, 2n * P36, (ONES / P36) * P36];
  const near = multiples.flatMap((x) => [x - 1n, x, x + 1n, x + 4n, x + 5n]);
  for (const k of [...near, ONES]) {
    const keys = { ...drawKeys(), l3: Array(8).fill(k) };
    for (const hash of [1n, ONES]) check(`a third key of ${k}`, keys, 0, [hash]);
  }
  for (const rest of [0n, 1n, 2n, 5n, 6n]) {
    const keys = { ...drawKeys(), l3: [0n, 0n, 0n, 0n, 0n, 0n, rest, P36 - 1n] };
    check(`an inner product of p - 1 + ${rest}`, keys, 0, [0x10001n]);
  }
}

export default function () {
  poly64();
  poly128();
  layer3();
}
