export function writeChecksum(name, record) @ "mote_op_writeChecksum";
export function checksumMatches(name, record) @ "mote_op_checksumMatches";
