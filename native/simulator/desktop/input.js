// For `motecrypt simulate`, whose sensors take their orders from Node.
export function readLine() @ "mote_simulator_read_line";
