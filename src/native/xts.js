export function xts(cipher, direction, T, data, out, held, before, after) @ "mote_op_xts";
