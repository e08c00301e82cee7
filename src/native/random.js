export function fillRandom(length, out) @ "mote_op_fillRandom";
