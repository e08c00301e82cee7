export function setUhashKey(key, iterations, l1Key, l2Key, l3Key1, l3Key2) @ "mote_op_setUhashKey";
export function uhash(padCipher, key, nonce, indexBits, message, tagLength, action, target) @ "mote_op_uhash";
export function startUhash(padCipher, key, nonce, indexBits, state) @ "mote_op_startUhash";
export function absorbUhash(key, state, part) @ "mote_op_absorbUhash";
export function finishUhash(key, state, tagLength, action, target) @ "mote_op_finishUhash";
