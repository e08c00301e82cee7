// Every algorithm but those of legacy/, in one import. Firmware that must be small imports its modules one by one.
export { Ccm } from "./aead/ccm.js";
export {
  ChaCha20Poly1305,
  XChaCha20Poly1305,
  type ChaCha20Poly1305Options,
} from "./aead/chacha20-poly1305.js";
export { Eax } from "./aead/eax.js";
export { Gcm, type GcmOptions } from "./aead/gcm.js";
export { Ocb } from "./aead/ocb.js";
export { Siv, type SivOptions } from "./aead/siv.js";
export { Aes } from "./cipher/aes.js";
export { equal, fromHex, toHex, wipe, xor } from "./core/bytes.js";
export { AuthenticationError, StateError } from "./core/errors.js";
export { randomBytes } from "./core/random.js";
export type * from "./core/types.js";
export { Blake2b, type Blake2Options, type Blake2Tree } from "./hash/blake2b.js";
export { Blake2s } from "./hash/blake2s.js";
export { md5 } from "./hash/md5.js";
export { sha1 } from "./hash/sha1.js";
export { sha224, sha256 } from "./hash/sha256.js";
export { sha384, sha512 } from "./hash/sha512.js";
export { hkdf } from "./kdf/hkdf.js";
export { kbkdf, type KbkdfOptions } from "./kdf/kbkdf.js";
export { pbkdf2 } from "./kdf/pbkdf2.js";
export { signAsync, verifyAsync, type AsyncOptions } from "./mac/async.js";
export { Cmac, cmacPrf128 } from "./mac/cmac.js";
export { Dmac, type DmacOptions } from "./mac/dmac.js";
export { Hmac } from "./mac/hmac.js";
export { poly1305, Poly1305Aes, type Poly1305AesOptions } from "./mac/poly1305.js";
export { Umac, type UmacOptions } from "./mac/umac.js";
export { Cbc, type CbcOptions } from "./mode/cbc.js";
export { Cfb, type CfbOptions } from "./mode/cfb.js";
export { Ctr, type CtrOptions } from "./mode/ctr.js";
export { Ecb } from "./mode/ecb.js";
export { Ofb } from "./mode/ofb.js";
export { Xts, type XtsOptions } from "./mode/xts.js";
export { generateKey, generateWrappedKey } from "./wrap/generate.js";
export { KeyWrap, KeyWrapPadded } from "./wrap/kw.js";
