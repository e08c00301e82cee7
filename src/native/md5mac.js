export function chainingValue(state, out) @ "mote_op_chainingValue";
export function startKeyedMd5(state, K0, K1) @ "mote_op_startKeyedMd5";
export function envelope(state, message, lastBlock, tagLength, action, target) @ "mote_op_envelope";
