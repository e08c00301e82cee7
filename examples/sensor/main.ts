// Each wake from deep sleep is a boot, and starts here.
import config from "mc/config";
import { Esp32Board } from "./board.js";
import { wake } from "./sensor.js";
import { deepSleep } from "./sleep.js";

export default async function main(): Promise<void> {
  try {
    await wake(new Esp32Board());
  } catch (error) {
    trace(`${error}\n`);
  }
  deepSleep(Number(config.seconds));
}
