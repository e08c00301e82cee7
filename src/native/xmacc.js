export function startXmacc(state, hashState, key) @ "mote_op_startXmacc";
export function absorbXmacc(state, part) @ "mote_op_absorbXmacc";
export function xmacc(state, message, counter, tagLength, action, target) @ "mote_op_xmacc";
