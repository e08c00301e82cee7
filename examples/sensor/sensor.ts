// What the sensor does each time it wakes. It touches no hardware, so `motecrypt run` can test it.
import { fromHex, wipe } from "motecrypt/core/bytes";
import { StateError } from "motecrypt/core/errors";
import { parseCredentials, provision } from "motecrypt/packet/credentials";
import { Mote } from "motecrypt/packet/mote";
import type { Store } from "motecrypt/packet/store";

export interface Board {
  readonly store: Store;
  /** Survives deep sleep. */
  readonly retained: Store;
  /** From 0 to 65,535. */
  measure(): number;
  /** Sends a packet, and gives the answer if one comes soon. */
  exchange(packet: Uint8Array): Promise<Uint8Array | undefined>;
  /** Writes a line to the serial port. */
  say(line: string): void;
  /** The next line from the serial port, if one comes soon. */
  listen(): Promise<string | undefined>;
}

function install(store: Store, line: string): void {
  if (!/^[0-9a-f]{64}$/i.test(line)) throw new RangeError("credentials are 64 hex digits");
  const bytes = fromHex(line);
  let credentials;
  try {
    credentials = parseCredentials(bytes);
    provision(store, credentials);
  } finally {
    credentials?.close();
    wipe(bytes);
  }
}

/** Gives whether the device has been provisioned. */
export async function askForCredentials(board: Board): Promise<boolean> {
  board.say("credentials?");
  for (let line; (line = await board.listen()) !== undefined;) {
    try {
      install(board.store, line.trim());
      board.say("provisioned");
      return true;
    } catch (error) {
      board.say(`refused: ${(error as Error).message}`);
    }
  }
  return false;
}

async function report(board: Board): Promise<void> {
  const mote = new Mote(board.store, { retained: board.retained });
  try {
    const reading = new DataView(new ArrayBuffer(2));
    reading.setUint16(0, board.measure());
    const downlink = await board.exchange(mote.seal(reading));
    // This alone completes a rotation. For commands of your own, look at the verdict's `ok` and `payload`.
    if (downlink) mote.open(downlink);
  } finally {
    mote.close();
  }
}

export async function wake(board: Board): Promise<void> {
  try {
    await report(board);
  } catch (error) {
    // The store is empty, damaged or used up, and only new credentials can mend that.
    if (!(error instanceof StateError)) throw error;
    if (await askForCredentials(board)) await report(board);
  }
}
