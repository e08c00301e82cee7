// A gateway of your own, which decodes the readings: node gateway.mjs [ADDRESS [PORT]]
// It uses master.key and fleet/ in the current folder, as `motecrypt provision` and `motecrypt rotate` are told to.
import { createSocket } from "node:dgram";
import { readFileSync } from "node:fs";
import { fromHex } from "motecrypt/core/bytes";
import { openGateway } from "motecrypt/gateway";

const [address = "127.0.0.1", port = 47100] = process.argv.slice(2);
const masterKey = fromHex(readFileSync("master.key", "utf8").trim());
const gateway = await openGateway({ store: "fleet", masterKey });

const socket = createSocket("udp4", async (packet, from) => {
  try {
    const { verdict, downlink } = await gateway.receive(packet);
    if (!verdict.ok) return console.error(`refused: ${verdict.reason}`);
    // A pending rotation. The sensor listens only for a moment after it sends.
    if (downlink) socket.send(downlink, from.port, from.address);
    const { deviceId, rotation, counter, payload } = verdict;
    const reading = Buffer.from(payload).readUint16BE();
    console.log(JSON.stringify({ deviceId, rotation, counter, reading }));
  } catch (error) {
    console.error(error.message);
  }
});
socket.bind(Number(port), address, () => console.error(`listening on port ${socket.address().port}`));
