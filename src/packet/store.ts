/**
 * Where counters and keys outlive a power cut. It has one owner at a time, and names have at most 15 characters.
 * Those that start with `mote.` or `hub.` are the library's.
 */
export interface Store {
  /** A fresh copy, which the caller may wipe. It is undefined only if the record is absent: any failure throws. */
  read(name: string): Uint8Array | undefined;
  /** Copies `value`, which is durable on return. A power cut during the call may tear or lose this record only. */
  write(name: string, value: Uint8Array): void;
}
