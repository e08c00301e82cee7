export function packetFor(payload, aad, out, overhead) @ "mote_op_packetFor";
export function assemble(packet, header, body, tag) @ "mote_op_assemble";
