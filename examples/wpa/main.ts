// An access point and a station: motecrypt run examples/wpa/main.ts
import { fromHex } from "motecrypt/core/bytes";
import { AuthenticationError } from "motecrypt/core/errors";
import { derivePmk, readUnverifiedCcmpHeader } from "motecrypt/protocol/wpa";
import { Authenticator } from "./authenticator.js";
import { PAIRWISE } from "./keys.js";
import { AKMS, type Network } from "./network.js";
import * as radio from "./radio.js";
import { Supplicant } from "./supplicant.js";

const { DOWN, UP, eapolBody, eapolOf, textBody, transmit, transmitEapol } = radio;

function attempt(title: string, receive: () => unknown): void {
  try {
    receive();
    trace(`${title}: accepted\n`);
  } catch (error) {
    if (!(error instanceof AuthenticationError)) throw error;
    trace(`${title}: refused\n`);
  }
}

function demonstrate(network: Network): void {
  const ap = new Authenticator(network);
  const station = new Supplicant(network);
  const showInstalled = (title: string) =>
    trace(`${title}: ${station.keys.installations} keys installed so far\n`);
  const sendUp = (header: Uint8Array, text: string) => {
    const frame = transmit(text, station.keys.seal(PAIRWISE, header, textBody(text)));
    trace(`${text}: packet number ${readUnverifiedCcmpHeader(frame).packetNumber}\n`);
    return frame;
  };
  const broadcast = (text: string) => {
    const frame = transmit(text, ap.keys.seal(ap.gtkKeyId, radio.BROADCAST, textBody(text)));
    attempt(text, () => station.keys.openCcmp(frame));
    return frame;
  };

  const message2 = station.receive(transmitEapol("message 1", DOWN, ap.send()));
  ap.receive(transmitEapol("message 2", UP, message2));
  // Message 4 is held up, so the access point writes message 3 again. That copy arrives late.
  const message3 = transmitEapol("message 3", DOWN, ap.send());
  const message4 = transmitEapol("message 4", UP, station.receive(message3));
  const lateMessage3 = ap.send();
  ap.receive(message4);
  showInstalled("four-way handshake");

  const first = sendUp(UP, "first reading");
  const urgent = sendUp(radio.UP_VOICE, "urgent reading");
  // Each TID has its own replay counter, so one may overtake another.
  attempt("urgent reading", () => ap.keys.openCcmp(urgent));
  attempt("first reading", () => ap.keys.openCcmp(first));
  attempt("first reading, replayed", () => ap.keys.openCcmp(first));
  const firstBroadcast = broadcast("first broadcast");

  attempt("message 3, replayed", () => station.receive(message3));
  attempt("message 3, repeated", () => station.receive(transmitEapol("message 3 again", DOWN, lateMessage3)));
  showInstalled("message 3, repeated");
  const last = sendUp(UP, "last reading");
  attempt("last reading", () => ap.keys.openCcmp(last));
  attempt("first broadcast, replayed", () => station.keys.openCcmp(firstBroadcast));

  // The group key handshake travels under the TK. Its first message is repeated in the same way.
  ap.startGroupRekey();
  const exchange = (message: Uint8Array) => {
    const down = transmit("group message 1", ap.keys.seal(PAIRWISE, DOWN, eapolBody(message)));
    const answer = station.receive(eapolOf(station.keys.openCcmp(down)));
    const up = transmit("group message 2", station.keys.seal(PAIRWISE, UP, eapolBody(answer)));
    return eapolOf(ap.keys.openCcmp(up));
  };
  const [groupMessage1, lateGroupMessage1] = [ap.send(), ap.send()];
  ap.receive(exchange(groupMessage1));
  showInstalled("group rekey");
  const secondBroadcast = broadcast("second broadcast");
  // Reason 3: leaving.
  const farewell = ap.keys.seal(ap.igtkKeyId, radio.DEAUTHENTICATION_OF_ALL, fromHex("0300"));
  attempt("deauthentication", () => station.keys.openBip(farewell));

  exchange(lateGroupMessage1);
  showInstalled("group message 1, repeated");
  attempt("second broadcast, replayed", () => station.keys.openCcmp(secondBroadcast));
  attempt("deauthentication, replayed", () => station.keys.openBip(farewell));

  // Reason 8: leaving the BSS.
  const disassociation = transmit(
    "disassociation",
    ap.keys.seal(PAIRWISE, radio.DISASSOCIATION, fromHex("0800")),
  );
  attempt("disassociation", () => station.keys.openCcmp(disassociation));
  transmit("deauthentication", farewell);
}

const pmk = derivePmk("ripe tomatoes in June", "greenhouse");
const addresses = {
  authenticatorAddress: fromHex(radio.ACCESS_POINT),
  supplicantAddress: fromHex(radio.STATION),
};
for (const [name, akm] of Object.entries(AKMS)) {
  trace(`== ${name}\n`);
  demonstrate({ pmk, ...addresses, ...akm });
}
