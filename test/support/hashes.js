// The hashes that the property tests run over.
import { createHash } from "node:crypto";
import { md5, sha1, sha224, sha256, sha384, sha512 } from "motecrypt";

/** Each is `[node:crypto's name, our hash]`. */
export const BUILT_IN = Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 });

const streamOver = (state, canClone) => ({
  update: (part) => void state.update(part),
  finish: () => state.digest(),
  ...(canClone && { clone: () => streamOver(state.copy(), true) }),
});

/** Hashes that the library lacks, as a user's own: one with the least that is required, and one with everything. */
export const OWN = [
  ["sha3-224", { blockSize: 144, start: () => streamOver(createHash("sha3-224"), false) }],
  ["ripemd160", { blockSize: 64, digestLength: 20, start: () => streamOver(createHash("ripemd160"), true) }],
];
