// One wake of the example's logic on XS. Files stand in for NVS and RTC memory, and a script for the world.
import Resource from "Resource";
import { fromHex, toHex } from "motecrypt/core/bytes";
import { FileStore } from "motecrypt/packet/stores/file";
import { wake } from "../../examples/sensor/sensor.js";

const script = String.fromCharCode(...new Uint8Array(new Resource("script.json").slice(0)));
const { lines = [], reading = 0, answer } = JSON.parse(script);

await wake({
  store: new FileStore("nvs"),
  retained: new FileStore("rtc"),
  measure: () => reading,
  async exchange(packet) {
    trace(`sent ${toHex(packet)}\n`);
    return answer && fromHex(answer);
  },
  say: (line) => trace(`${line}\n`),
  listen: async () => lines.shift(),
});
