export function equal(a, b) @ "mote_op_equal";
export function xor(a, b, out) @ "mote_op_xor";
export function wipe(bytes) @ "mote_op_wipe";
export function toHex(bytes) @ "mote_op_toHex";
export function fromHex(text) @ "mote_op_fromHex";
