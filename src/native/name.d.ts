/** Whether it is all printable ASCII, with no space. A wake checks several names, and a loop on XS is slow. */
export function isPrintable(text: string): boolean;
