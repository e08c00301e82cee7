import type { Writable } from "node:stream";
import type { Output } from "./relay.js";

/** Readings as JSON lines. Those of one batch leave in one write. */
export function linesTo(stream: Writable): Output {
  let text = "";
  let written: Promise<void> | undefined;
  const writeSoon = () =>
    new Promise<void>((resolve, reject) => {
      process.nextTick(() => {
        stream.write(text, (error) => {
          if (error) reject(error);
          else resolve();
        });
        text = "";
        written = undefined;
      });
    });
  return {
    write(json) {
      text += `${json}\n`;
      return (written ??= writeSoon());
    },
    close: () => Promise.resolve(),
  };
}
