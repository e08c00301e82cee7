export function expandKey(handle, key) @ "mote_op_expandKey";
export function blockSizeOf(cipher) @ "mote_op_blockSizeOf";
