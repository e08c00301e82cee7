import aeads from "../calls/aeads.js";
import macs from "../calls/macs.js";
import modes from "../calls/modes.js";
import bench from "./bench.js";

for (const calls of [macs, aeads, modes]) calls(bench);
