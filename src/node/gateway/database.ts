// What the gateway needs of a database. docs/gateway.md has the layout in each.
import { StoreError } from "./errors.js";

export const LAYOUT = "1";

export function checkLayout(layout: string | undefined): void {
  if (layout !== LAYOUT) throw new StoreError("its layout is not one that this motecrypt knows");
}

export interface Wanted {
  readonly deviceId: number;
  readonly needsMark: boolean;
}

/** What was stored for a device at one moment, unchecked. */
export interface Found {
  readonly record: Uint8Array | undefined;
  /** Of the last generation enrolled. It is read only if it was asked for. */
  readonly mark: Uint8Array | undefined;
  /** For a database that compares numbers and not bytes. */
  readonly version?: number;
}

/** Gives what was found at an index of the list. Use it at once: each record's bytes are only lent until the next. */
export type Finder = (index: number) => Found;

export interface Change {
  readonly deviceId: number;
  readonly found: Found;
  readonly record: Uint8Array;
  /** Undefined leaves the mark as it is. */
  readonly mark: Uint8Array | undefined;
}

/** Every failure is a `StoreError`, and no call waits for longer than the timeout allows. */
export interface Database {
  read(wanted: readonly Wanted[]): Promise<Finder>;
  /** Makes each change whose record is still as it was found, and tells which, once they are durable. */
  swap(changes: readonly Change[]): Promise<boolean[]>;
  /** Of the devices with a record or a mark, in any order, and perhaps more than once. */
  deviceIds(): AsyncIterable<number[]>;
  close(): Promise<void>;
}
