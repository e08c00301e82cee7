// Independent of the library's own `toHex`.

/** Several arguments are joined. */
export const hex = (...parts) => Buffer.concat(parts).toString("hex");

/** The same fields with bytes as hex, so that a Buffer equals a Uint8Array. */
export const withHex = (fields) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, value instanceof Uint8Array ? hex(value) : value]),
  );
