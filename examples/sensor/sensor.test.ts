// The sensor's logic against a hub, with no board: npx motecrypt run sensor.test.ts
import { toHex } from "motecrypt/core/bytes";
import { deriveCredentials } from "motecrypt/packet/credentials";
import { Hub } from "motecrypt/packet/hub";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { wake, type Board } from "./sensor.js";

function expect(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what}: expected ${expected}, got ${actual}`);
  trace(`ok: ${what}\n`);
}

const masterKey = new Uint8Array(16).fill(1);
const hub = new Hub(new MemoryStore(), { masterKey });
hub.enroll(7, 0);

const typed = [toHex(deriveCredentials(masterKey, 7, 0).toBytes())];
const retained = new MemoryStore();
let sent: Uint8Array = new Uint8Array(0);
let answer: Uint8Array | undefined;

const board: Board = {
  store: new MemoryStore(),
  retained,
  measure: () => 0x1234,
  async exchange(packet) {
    sent = packet;
    return answer;
  },
  say: () => undefined,
  listen: async () => typed.shift(),
};

/** What the hub makes of the last packet. */
function heard(): string {
  const verdict = hub.open(sent);
  return verdict.ok ? `${toHex(verdict.payload)} under key ${verdict.rotation}` : verdict.reason;
}

await wake(board);
expect("a new sensor takes credentials and reports", heard(), "1234 under key 0");
expect("a packet counts once", heard(), "replayed");

retained.erase();
await wake(board);
expect("it goes on after a power cut", heard(), "1234 under key 0");

answer = hub.rotate(7);
await wake(board);
answer = undefined;
await wake(board);
expect("it takes a new key", heard(), "1234 under key 1");
