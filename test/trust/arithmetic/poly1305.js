// Messages solved so that Poly1305's accumulator ends at, or passes through, values around 0 and p.
import { poly1305 } from "motecrypt/mac/poly1305";
import { join, same, test } from "../../../hosttest/contract/harness.js";
import { bytesOf, inverse, noise } from "./numbers.js";

const P = 2n ** 130n - 5n;
const TOP = 2n ** 128n;
const CLAMP = 0x0ffffffc0ffffffc0ffffffc0fffffffn;

/** RFC 8439, section 2.5.1, for whole blocks. */
const accumulate = (r, blocks) => blocks.reduce((a, block) => ((a + block + TOP) * r) % P, 0n);

/** A block has 128 free bits of the 130, so the one before it is drawn until the last one fits. */
function blocksEndingAt(target, r, count) {
  const blocks = Array.from({ length: count - 2 }, () => noise(16));
  const sum = (target * inverse(r, P)) % P;
  for (let tries = 0; tries < 200; tries++) {
    const next = noise(16);
    const last = (sum + 2n * P - accumulate(r, [...blocks, next]) - TOP) % P;
    if (last < TOP) return [...blocks, next, last];
  }
  throw new Error("no message was found");
}

// Before its last reduction the accumulator may hold a small value as that plus p. The others fill or empty its limbs.
const TARGETS = [
  0n,
  1n,
  4n,
  5n,
  P - 1n,
  P - 5n,
  P - 6n,
  TOP - 1n,
  TOP,
  2n ** 104n - 1n,
  2n ** 64n,
  2n ** 26n,
];

export default function () {
  for (const target of TARGETS) {
    // On both sides of where vectors take over, and with each number of blocks left after them.
    for (const count of [2, 3, 31, 32, 33, 34, 35, 64]) {
      test(`Poly1305 at ${target} after ${count} blocks`, () => {
        for (const r of [CLAMP, noise(16) & CLAMP]) {
          const blocks = blocksEndingAt(target, r, count);
          for (const whole of [blocks, [...blocks, TOP - 1n]]) {
            const message = join(...whole.map((block) => bytesOf(block, 16).reverse()));
            for (const s of [0n, TOP - 1n]) {
              const tag = poly1305(bytesOf((s << 128n) | r, 32).reverse(), message);
              same(tag, bytesOf((accumulate(r, whole) + s) % TOP, 16).reverse());
            }
          }
        }
      });
    }
  }
}
