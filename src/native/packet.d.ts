import type { Source } from "./secret.js";

/** Checks what a user gave to `seal`, and returns where the packet goes. Nothing is written yet. */
export function packetFor(
  payload: Source,
  aad: Source | undefined,
  out: Uint8Array | undefined,
  overhead: number,
): Uint8Array;

/** Fills `packet` with the parts, which must fit exactly. `body` may overlap it. */
export function assemble(packet: Uint8Array, header: Source, body: Source, tag?: Source): void;
