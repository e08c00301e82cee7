export function startBlake2s(state, parameters, key, isLastNode) @ "mote_op_startBlake2s";
