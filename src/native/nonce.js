export function encryptNonce(cipher, nonce, oneTimeKey) @ "mote_op_encryptNonce";
