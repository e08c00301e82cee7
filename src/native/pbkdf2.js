export function iterateHmac(outer, inner, sum, count) @ "mote_op_iterateHmac";
