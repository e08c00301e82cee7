// UMAC's polynomials take a word whose top 32 bits are set as two words (RFC 4418, section 5.3.2).
import { Umac } from "motecrypt/mac/umac";
import { seq } from "./bench.js";

/** Watches the end of a message of `chunks` times 1,024 bytes, and then `last`. */
export function finishAfter(bench, key, chunks, last) {
  const stream = new Umac(key, { tagLength: 4 }).start(seq(8));
  const part = bench.secret(1024 * Math.min(chunks, 16));
  for (let left = 1024 * chunks; left > 0; left -= part.length) stream.update(part);
  bench.watch(`Umac after ${chunks} chunks`, () => stream.update(last).finish());
}

/** The 128-bit polynomial takes over after so many. */
export const POLY64_CHUNKS = 2 ** 14;
