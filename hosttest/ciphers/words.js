// The linker of SDK 8.2.3 truncates a BigInt that a preloaded module keeps, so the ciphers have them only in functions.

export const low32 = (x) => x & 0xffffffffn;
export const low64 = (x) => x & 0xffffffffffffffffn;
