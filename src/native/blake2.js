export function absorbBlake2(state, part) @ "mote_op_absorbBlake2";
export function blake2(state, message, tagLength, action, target) @ "mote_op_blake2";
