export function cfb(cipher, direction, iv, segmentLength, data, omitted, out, room, used) @ "mote_op_cfb";
