export function omac(cipher, subkeys, t, message, block) @ "mote_op_omac";
export function eaxCtr(cipher, N, data, omitted, out, room, isLast) @ "mote_op_eaxCtr";
export function writeEaxTag(cipher, subkeys, N, H, tagLength, sealed, tag) @ "mote_op_writeEaxTag";
export function eaxTagMatches(cipher, subkeys, N, H, tagLength, sealed, tag) @ "mote_op_eaxTagMatches";
