/** Lengths in bytes: a list of them, or a range. */
export type Lengths = readonly number[] | { readonly least: number; readonly most: number };

export const AES_KEY: Lengths = [16, 24, 32];

export const allows = (lengths: Lengths, length: number): boolean =>
  "least" in lengths ? length >= lengths.least && length <= lengths.most : lengths.includes(length);

/** Such as "16, 24 or 32", or "1 to 64". */
export const lengthsText = (lengths: Lengths): string =>
  "least" in lengths
    ? `${lengths.least} to ${lengths.most}`
    : lengths.join(", ").replace(/, (?=\d+$)/, " or ");
