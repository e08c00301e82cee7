export function digestMd5(message, out) @ "mote_op_digestMd5";
export function startMd5(state) @ "mote_op_startMd5";
