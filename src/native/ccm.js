export function sealCcm(cipher, flags, nonce, encoding, aad, plaintext, out, tag) @ "mote_op_sealCcm";
export function openCcm(cipher, flags, nonce, encoding, aad, sealed, out, tag) @ "mote_op_openCcm";
export function startCcm(cipher, flags, nonce, encoding, aadLength, plaintextLength, chain, Ctr0) @ "mote_op_startCcm";
