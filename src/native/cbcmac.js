export function startChainAt(cipher, chain, iv) @ "mote_op_startChainAt";
export function paddedCbcMac(cipher, chain, message, padding, tagLength, action, target) @ "mote_op_paddedCbcMac";
