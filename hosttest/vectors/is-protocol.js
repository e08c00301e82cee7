/** Whether a file's `algorithm` belongs in protocol-handlers.js, not handlers.js. */
export const isProtocol = (algorithm) => /^(bthome|lorawan|wpa2)\b/.test(algorithm);
