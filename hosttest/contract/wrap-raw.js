// The tests of constant time use this too, so JavaScript here computes nothing on the bytes.
import { xor } from "motecrypt/core/bytes";

/** W of RFC 3394, section 2.2.1. Unlike `wrap` it takes any first semiblock, and so makes forgeries. */
export function wrapRaw(aes, semiblocks) {
  // RFC 5649, section 4.1.
  if (semiblocks.length === 16) return aes.encryptBlock(semiblocks);
  const [R, B, t] = [semiblocks.slice(), semiblocks.slice(0, 16), new Uint8Array(16)];
  for (let j = 0; j < 6; j++) {
    for (let at = 8; at < R.length; at += 8) {
      B.set(R.subarray(at, at + 8), 8);
      t[7]++;
      xor(aes.encryptBlock(B), t, B);
      R.set(B.subarray(8), at);
    }
  }
  R.set(B.subarray(0, 8));
  return R;
}
