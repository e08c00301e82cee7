export function digestSha512(message, out) @ "mote_op_digestSha512";
export function startSha512(state) @ "mote_op_startSha512";
export function digestSha384(message, out) @ "mote_op_digestSha384";
export function startSha384(state) @ "mote_op_startSha384";
