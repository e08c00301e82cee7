// XS has no TextEncoder unless the firmware includes one.

/** The low byte of each character, in time that does not depend on them. */
export function ascii(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** For public text only. */
export function utf8(text: string, name: string): Uint8Array {
  const bytes: number[] = [];
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    if (code >= 0xd800 && code < 0xe000) throw new RangeError(`${name} must not hold a lone surrogate`);
    const following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    // The first byte of a sequence starts with a 1 for each of its bytes.
    bytes.push((following ? (0xff80 >> following) & 0xff : 0) | (code >> (6 * following)));
    for (let i = following; i--;) bytes.push(0x80 | ((code >> (6 * i)) & 0x3f));
  }
  return new Uint8Array(bytes);
}
