export function ctr(cipher, first, width, position, data, omitted, out, room) @ "mote_op_ctr";
