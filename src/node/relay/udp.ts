import dgram from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { causeOf, Failure } from "../failure.js";
import type { Log, Relay, Source } from "./relay.js";

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** For what arrives while a batch is being verified. The system may allow less. */
const RECEIVE_BUFFER = 4 << 20;

const urlOf = (host: string, port: number) => `udp://${isIPv6(host) ? `[${host}]` : host}:${port}`;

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
    throw new Failure(`cannot listen on ${urlOf(host, port)}: ${causeOf(error)}`);
  }
  socket.on("error", (error) => {
    log(`UDP: ${error.message}`);
  });
  const bound = socket.address();
  return { description: urlOf(bound.address, bound.port), close };
}
