export function packetFor(payload, aad, out, overhead) @ "mote_op_packetFor";
export function setCounter(header, counter) @ "mote_op_setCounter";
export function assemble(packet, header, body, tag) @ "mote_op_assemble";
