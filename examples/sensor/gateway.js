// The sensor's gateway: node gateway.js serve [ADDRESS [PORT]] | enroll DEVICE GENERATION | rotate DEVICE
import { createSocket } from "node:dgram";
import { fromHex, toHex } from "motecrypt/core/bytes";
import { openGateway } from "motecrypt/gateway";
import { deriveCredentials } from "motecrypt/packet/credentials";

const [command, first, second] = process.argv.slice(2);
if (!["serve", "enroll", "rotate"].includes(command) || !process.env.MASTER_KEY) {
  console.error(
    "With MASTER_KEY set to hex: serve [ADDRESS [PORT]], enroll DEVICE GENERATION, or rotate DEVICE",
  );
  process.exit(2);
}
const masterKey = fromHex(process.env.MASTER_KEY);
const gateway = await openGateway({ store: "gateway-store", masterKey });

if (command === "serve") {
  const socket = createSocket("udp4", async (packet, from) => {
    try {
      const { verdict, downlink } = await gateway.receive(packet);
      if (!verdict.ok) return console.error(`refused: ${verdict.reason}`);
      const { deviceId, rotation, counter, payload } = verdict;
      const reading = Buffer.from(payload).readUint16BE();
      console.log(JSON.stringify({ deviceId, rotation, counter, reading }));
      // The sensor listens only for a moment after it sends.
      if (downlink) socket.send(downlink, from.port, from.address);
    } catch (error) {
      console.error(error.message);
    }
  });
  socket.bind(Number(second ?? 47100), first ?? "127.0.0.1", () =>
    console.error(`listening on port ${socket.address().port}`),
  );
} else {
  const [deviceId, generation] = [Number(first), Number(second)];
  if (command === "rotate") {
    await gateway.rotate(deviceId);
  } else {
    // Installing the same credentials a second time, after an erase, would repeat the device's counter.
    const present = await gateway.status(deviceId);
    if (present?.generation >= generation) throw new Error(`use a generation above ${present.generation}`);
    await gateway.enroll(deviceId, generation);
    console.log(toHex(deriveCredentials(masterKey, deviceId, generation).toBytes()));
  }
  await gateway.close();
}
