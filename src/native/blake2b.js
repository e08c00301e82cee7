export function startBlake2b(state, parameters, key, isLastNode) @ "mote_op_startBlake2b";
