// Every algorithm in one import. Firmware that must be small imports its modules one by one instead.
export { Eax } from "./aead/eax.js";
export { Siv, type SivOptions } from "./aead/siv.js";
export { Aes } from "./cipher/aes.js";
export { equal, fromHex, toHex, wipe, xor } from "./core/bytes.js";
export { AuthenticationError, StateError } from "./core/errors.js";
export { randomBytes } from "./core/random.js";
export type * from "./core/types.js";
export { kbkdf } from "./kdf/kbkdf.js";
export { signAsync, verifyAsync } from "./mac/async.js";
export { md5 } from "./hash/md5.js";
export { sha1 } from "./hash/sha1.js";
export { sha224, sha256 } from "./hash/sha256.js";
export { sha384, sha512 } from "./hash/sha512.js";
export { Cmac, cmacPrf128 } from "./mac/cmac.js";
export { poly1305, Poly1305Aes } from "./mac/poly1305.js";
export { Umac } from "./mac/umac.js";
export { generateKey, generateWrappedKey } from "./wrap/generate.js";
export { KeyWrap, KeyWrapPadded } from "./wrap/kw.js";
