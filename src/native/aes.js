export function providerOf(key) @ "mote_op_providerOf";
export function keyLengthOf(key) @ "mote_op_keyLengthOf";
