// Running totals of the stand-in for the AES peripheral, for our tests and benchmarks on rv32.
// This is no part of the public API: it has no specifier, and is imported by its path.
export function blocks() @ "mote_peripheral_blocks";
export function lockRounds() @ "mote_peripheral_lock_rounds";
