export function ecb(cipher, direction, data, out, held, before, after) @ "mote_op_ecb";
