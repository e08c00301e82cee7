// What the property tests share. They are seeded, so a run that fails once fails every time.
import fc from "fast-check";

const seed = Number(process.env.MOTECRYPT_SEED ?? 4493);
const scale = Number(process.env.MOTECRYPT_RUNS ?? 1);

/** Checks `predicate` on `runs` values of a record of arbitraries. MOTECRYPT_RUNS multiplies `runs`. */
export function forAll(shape, predicate, runs = 100) {
  return fc.assert(fc.property(fc.record(shape), predicate), { seed, numRuns: Math.ceil(runs * scale) });
}

/** From `least` to `most` bytes, at any of the first four offsets in their buffer. */
export function bytes(least, most = least) {
  return fc
    .tuple(fc.uint8Array({ minLength: least, maxLength: most, size: "max" }), fc.nat(3))
    .map(([content, offset]) => {
      const view = new Uint8Array(offset + content.length).subarray(offset);
      view.set(content);
      return view;
    });
}

/** Bytes of one of these lengths. */
export const bytesOf = (...lengths) => fc.oneof(...lengths.map((length) => bytes(length)));

export const aesKey = bytesOf(16, 24, 32);

/** Places at which `cutAt` splits a message. */
export const cuts = fc.array(fc.nat(), { maxLength: 5 });

export function cutAt(message, places) {
  const ends = places.map((place) => place % (message.length + 1)).sort((a, b) => a - b);
  return [0, ...ends].map((start, index) => message.subarray(start, ends[index]));
}

/** Independent of the library's own `toHex`. Several arguments are joined. */
export const hex = (...parts) => Buffer.concat(parts).toString("hex");
