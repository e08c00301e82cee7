export function startChain(cipher, chain, firstBlock) @ "mote_op_startChain";
export function absorbChain(cipher, chain, part) @ "mote_op_absorbChain";
export function cbcMac(cipher, start, message, marker, masks, tagLength, action, target) @ "mote_op_cbcMac";
export function doublings(target, block, polynomial) @ "mote_op_doublings";
