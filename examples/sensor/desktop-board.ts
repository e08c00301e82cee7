// The simulator's side of `Board`, which desktop.mjs runs. Files stand in for NVS and RTC memory. The simulator has
// no sockets and no input, so a resource holds all that this wake will hear, and the packet is printed.
import Resource from "Resource";
import { fromHex, toHex } from "motecrypt/core/bytes";
import { FileStore } from "motecrypt/packet/stores/file";
import { askForCredentials, wake, type Board } from "./sensor.js";

interface World {
  reading: number;
  /** From the serial port. */
  lines: string[];
  /** From the gateway, in hex. */
  answer?: string;
}

const world: World = JSON.parse(String.fromCharCode(...new Uint8Array(new Resource("world.json").slice(0))));

const board: Board = {
  store: new FileStore("nvs"),
  retained: new FileStore("rtc"),
  measure: () => world.reading,
  async exchange(packet) {
    trace(`sent ${toHex(packet)}\n`);
    return world.answer ? fromHex(world.answer) : undefined;
  },
  say: (line) => trace(`${line}\n`),
  listen: async () => world.lines.shift(),
};

// A sensor that has a key does not ask for one, but here it may be given a new generation.
if (world.lines.length === 0 || (await askForCredentials(board))) await wake(board);
