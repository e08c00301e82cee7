export function digestSha256(message, out) @ "mote_op_digestSha256";
export function startSha256(state) @ "mote_op_startSha256";
export function digestSha224(message, out) @ "mote_op_digestSha224";
export function startSha224(state) @ "mote_op_startSha224";
