// The last word of each of UMAC's polynomials needs the marker or not, as is picked.
import { Aes } from "motecrypt/cipher/aes";
import { finishAfter, POLY64_CHUNKS } from "../calls/umac.js";
import bench from "./bench.js";

const key = bench.secret(16);

// RFC 4418, section 3.2.1: NH's key starts with blocks 1 and 2 of KDF(K, 1).
const nhKey = new DataView(new ArrayBuffer(32));
for (const i of [0, 1]) {
  const block = new Uint8Array(16);
  [block[7], block[15]] = [1, i + 1];
  new Aes(key).encryptBlock(block, new Uint8Array(nhKey.buffer, 16 * i, 16));
}

// NH multiplies sums i and i + 4. These give 2^64 - 2^33 + 1, and 2^32 more for the marker.
const sums = [-1, 2 * bench.pick(2), 0, 0, -1, 2 ** 31, 0, 0];
const last = new Uint8Array(Uint32Array.from(sums, (sum, i) => sum - nhKey.getUint32(4 * i)).buffer);

for (const chunks of [1, POLY64_CHUNKS]) finishAfter(bench, key, chunks, last);
