import keys from "../calls/keys.js";
import packets from "../calls/packets.js";
import bench from "./bench.js";

for (const calls of [keys, packets]) calls(bench);
