// The probe's operations. Node has those down to `secretsFreed`, and launch.js gives it the next three.

/** Lets that many native allocations succeed, or with no argument all. Returns how many failed since the last call. */
export function ration(allocations) @ "mote_op_ration";
export function nativeBytes() @ "mote_op_nativeBytes";

/** From now on, takes each new 8-byte word in native memory for harmless (1) or secret (2). 0 stops it. */
export function learn(kind) @ "mote_op_learn";
/** The same for every word in `bytes`, whatever it was taken for before. */
export function declare(kind, bytes) @ "mote_op_declare";
export function forget() @ "mote_op_forget";
/** How many secret words native memory holds, and how many it held when it was freed. */
export function secretsHeld() @ "mote_op_secretsHeld";
export function secretsFreed() @ "mote_op_secretsFreed";

export function collect() @ "probe_collect";
export function heapBytes() @ "probe_heap_bytes";
/** Waits for all the threads. A program that has several must call it once its modules are loaded. */
export function rendezvous() @ "probe_rendezvous";

export function secretsInHeap() @ "probe_secrets_in_heap";
/** A buffer that lies outside both the heap and the memory that is watched. */
export function outside(length, isReadOnly) @ "probe_outside";
/** Collects at every allocation within every nth call of each operation, its callbacks included. 0 stops it. */
export function stress(period) @ "probe_stress";
/** The name of a C function that has not yet returned under stress, or undefined past the last. */
export function unreached(index) @ "probe_unreached";
