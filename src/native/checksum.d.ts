import type { Source } from "./secret.js";

/** A record's last four bytes are the CRC-32 of its name and the rest of it, big-endian. */
export function writeChecksum(name: string, record: Uint8Array): void;
export function checksumMatches(name: string, record: Source): boolean;
