export function transformBlock(cipher, direction, block, out) @ "mote_op_transformBlock";
