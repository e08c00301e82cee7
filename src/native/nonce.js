export function encryptNonce(cipher, nonce, shortest, lowBits, pad, at) @ "mote_op_encryptNonce";
