export function digestSha1(message, out) @ "mote_op_digestSha1";
export function startSha1(state) @ "mote_op_startSha1";
