// The Key Data field (section 12.7.2): a run of elements, each an ID, a length and a body. A KDE is one with the ID DD,
// whose body starts with 00-0F-AC and a type:
//
//   GTK:   1 | Key ID in 2 bits, and Tx | reserved | GTK
//   IGTK:  9 | Key ID (2) | IPN (6) | IGTK

export const RSNE = 48;
export const KDE = 0xdd;
/** The OUI and the type, as one number. */
export const GTK_KDE = 0x000fac01;
export const IGTK_KDE = 0x000fac09;
export const SELECTOR_LENGTH = 4;

export function isKeyLength(length: number): boolean {
  return length === 16 || length === 32;
}
