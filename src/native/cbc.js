export function cbcEncrypt(cipher, iv, padding, data, out, held, before, after) @ "mote_op_cbcEncrypt";
export function cbcDecrypt(cipher, iv, omitted, data, out, held, before, after) @ "mote_op_cbcDecrypt";
export function cbcPaddingLength(cipher, iv, padding, data, out) @ "mote_op_cbcPaddingLength";
