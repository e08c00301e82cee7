// Arguments of the native operations.

export const SIGN = 0;
export const VERIFY = 1;

export const ENCRYPT = 0;
export const DECRYPT = 1;

/** A message of no bytes. */
export const NOTHING: readonly never[] = Object.freeze([]);
