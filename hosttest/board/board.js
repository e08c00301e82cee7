/** The name of a resource in flash, or undefined past the last one. */
export function resourceName(index) @ "mote_board_resource_name";

/** Keeps a task watchdog, where the firmware has one, from ending a case that takes seconds. */
export function relaxWatchdog() @ "mote_board_relax_watchdog";
