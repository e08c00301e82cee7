export function poly1305Aes(cipher, r, nonce, message, tagLength, action, target) @ "mote_op_poly1305Aes";
export function startPoly1305Aes(cipher, r, nonce, state) @ "mote_op_startPoly1305Aes";
