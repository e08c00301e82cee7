import dgram from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import type { Log, Relay, Source } from "./relay.js";

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** For what arrives while a batch is being verified. The system may allow less. */
const RECEIVE_BUFFER = 4 << 20;

/** Each datagram is one packet. */
export async function listenOnUdp({ host, port }: Endpoint, relay: Relay, log: Log): Promise<Source> {
  const socket = dgram.createSocket({ type: isIPv6(host) ? "udp6" : "udp4", recvBufferSize: RECEIVE_BUFFER });
  const close = () => new Promise<void>((resolve) => socket.close(resolve));
  socket.on("message", (packet, sender) => {
    relay.take(
      packet,
      (downlink) =>
        new Promise((resolve, reject) => {
          socket.send(downlink, sender.port, sender.address, (error) => {
            if (error) reject(error);
            else resolve();
          });
        }),
    );
  });
  try {
    await once(socket.bind(port, host), "listening");
  } catch (error) {
    await close();
    throw error;
  }
  socket.on("error", (error) => {
    log(`UDP: ${error.message}`);
  });
  const bound = socket.address();
  return { description: `udp://${isIPv6(host) ? `[${bound.address}]` : bound.address}:${bound.port}`, close };
}
