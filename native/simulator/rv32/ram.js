// For our own measurements on rv32. It has no specifier, and is imported by its path.

// Collects garbage, then gives the bytes in use: XS's slots and chunks, and malloc's blocks with their headers.
export function ramInUse() @ "mote_ram_in_use";
