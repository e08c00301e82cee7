export function padKey(block, key, blockSize, pad) @ "mote_op_padKey";
export function nestedHash(outer, inner, message, tagLength, action, target) @ "mote_op_nestedHash";
export function tagFrom(digest, tagLength, action, target) @ "mote_op_tagFrom";
export function isNative(bytes) @ "mote_op_isNative";
