export function ofb(cipher, iv, data, omitted, out, room, used) @ "mote_op_ofb";
