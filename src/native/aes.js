export function providerOf(key) @ "mote_op_providerOf";
export function keyLengthOf(key) @ "mote_op_keyLengthOf";
export function setLent(key, isLent) @ "mote_op_setLent";
