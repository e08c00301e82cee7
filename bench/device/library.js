import { calls } from "./calls.js";
import { measure } from "./meter.js";

measure(calls);
