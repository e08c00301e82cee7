export function expandKey(handle, key, isShared) @ "mote_op_expandKey";
export function release(cipher) @ "mote_op_release";
export function blockSizeOf(cipher) @ "mote_op_blockSizeOf";
export function transformBlock(cipher, direction, block, out) @ "mote_op_transformBlock";
