export function finishS2v(cipher, D, last, subkeys, tagLength, action, target) @ "mote_op_finishS2v";
export function sivCounter(V, Q) @ "mote_op_sivCounter";
