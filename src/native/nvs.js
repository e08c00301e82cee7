export function hasNvs() @ "mote_op_hasNvs";
export function readNvs(namespace, name) @ "mote_op_readNvs";
export function writeNvs(namespace, name, value) @ "mote_op_writeNvs";
