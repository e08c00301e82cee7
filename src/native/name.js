export function isPrintable(text) @ "mote_op_isPrintable";
