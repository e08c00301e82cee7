export function openFile(file, path) @ "mote_op_openFile";
export function protectFile(file) @ "mote_op_protectFile";
export function readFile(file, at, out) @ "mote_op_readFile";
export function writeFile(file, at, data) @ "mote_op_writeFile";
export function closeFile(file) @ "mote_op_closeFile";
