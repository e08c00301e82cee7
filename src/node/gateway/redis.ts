// A store that gateways on several machines can share: one hash in Redis.
import { messageOf } from "../failure.js";
import {
  checkLayout,
  LAYOUT,
  type Change,
  type Database,
  type Finder,
  type Found,
  type Wanted,
} from "./database.js";
import { withDeadline } from "./deadline.js";
import { StoreError } from "./errors.js";
import { importOptional } from "./optional.js";
import { auditDurability } from "./redis-durability.js";
import { withoutPassword } from "./server-url.js";

interface Client {
  readonly isOpen: boolean;
  connect(): Promise<unknown>;
  sendCommand<Reply>(command: readonly (string | Buffer)[]): Promise<Reply>;
  on(event: "error", listener: () => void): void;
  destroy(): void;
}

interface Redis {
  createClient(options: object): Client;
  readonly RESP_TYPES: { readonly BLOB_STRING: number };
  readonly ErrorReply: abstract new () => Error;
}

interface Connection {
  readonly client: Client;
  readonly ready: Promise<void>;
}

export interface RedisOptions {
  readonly timeout: number;
  readonly allowVolatileStore: boolean;
}

const HASH = "motecrypt";
/** After a failure, calls are refused for this many ms, so that a busy gateway does not flood a server that is down. */
const PAUSE = 100;

// Four arguments for each device: its id, the record expected ("" for none, else "=" and its bytes), the new record,
// and the new mark or "". Redis runs a script as one step, and logs its writes as one transaction.
const SWAP = `
local swapped = {}
for i = 1, #ARGV, 4 do
  local id = ARGV[i]
  local present = redis.call("HGET", KEYS[1], "record." .. id)
  local isSame = (present and "=" .. present or "") == ARGV[i + 1]
  if isSame then
    redis.call("HSET", KEYS[1], "record." .. id, ARGV[i + 2])
    if ARGV[i + 3] ~= "" then redis.call("HSET", KEYS[1], "mark." .. id, ARGV[i + 3]) end
  end
  swapped[#swapped + 1] = isSame and 1 or 0
end
return swapped`;
const PRESENT = Buffer.from("=");

const hexOf = (deviceId: number) => deviceId.toString(16).padStart(8, "0");

class RedisDatabase implements Database {
  readonly #redis: Redis;
  readonly #url: URL;
  readonly #options: RedisOptions;
  #connection: Connection | undefined;
  #lastFailure: { error: StoreError; until: number } | undefined;
  #hasWarned = false;

  constructor(redis: Redis, url: URL, options: RedisOptions) {
    this.#redis = redis;
    this.#url = url;
    this.#options = options;
  }

  /** The client neither reconnects nor queues by itself: each connection is new, and is checked before it is used. */
  #connect(): Connection {
    const client = this.#redis.createClient({
      url: this.#url.href,
      RESP: 2,
      disableOfflineQueue: true,
      socket: { reconnectStrategy: false, connectTimeout: this.#options.timeout },
      commandOptions: { timeout: undefined, typeMapping: { [this.#redis.RESP_TYPES.BLOB_STRING]: Buffer } },
    });
    // The commands that it affects reject too.
    client.on("error", () => undefined);
    return { client, ready: this.#prepare(client) };
  }

  async #prepare(client: Client): Promise<void> {
    await client.connect();
    if (!this.#options.allowVolatileStore) await this.#checkDurability(client);
    await client.sendCommand(["HSETNX", HASH, "layout", LAYOUT]);
    checkLayout((await client.sendCommand<Buffer | null>(["HGET", HASH, "layout"]))?.toString());
  }

  async #checkDurability(client: Client): Promise<void> {
    const { wrong, unknown } = await auditDurability(async (setting) => {
      try {
        return (await client.sendCommand<Buffer[]>(["CONFIG", "GET", setting]))[1]?.toString();
      } catch (error) {
        // Hosted servers rename or forbid CONFIG. Any other refusal, such as BUSY, may pass and hide a bad setting.
        const isForbidden = /^(NOPERM|ERR) /.test(messageOf(error));
        if (error instanceof this.#redis.ErrorReply && isForbidden) return undefined;
        throw error;
      }
    });
    if (wrong.length > 0)
      throw new Error(
        `it could forget packets, and let them be accepted again. Set ${wrong.join(" and ")}, or allow a volatile store`,
      );
    if (unknown.length === 0 || this.#hasWarned) return;
    this.#hasWarned = true;
    process.emitWarning(
      `${withoutPassword(this.#url)} does not show its settings. Make sure that it has ${unknown.join(", ")}`,
      { code: "MOTECRYPT_UNCHECKED_STORE" },
    );
  }

  async send<Reply>(command: readonly (string | Buffer)[]): Promise<Reply> {
    const last = this.#lastFailure;
    if (last && performance.now() < last.until) throw last.error;
    const { timeout } = this.#options;
    let connection = this.#connection;
    try {
      if (!connection?.client.isOpen) connection = this.#connection = this.#connect();
      const { client, ready } = connection;
      const reply = ready.then(() => client.sendCommand<Reply>(command));
      return await withDeadline(reply, timeout, () => new Error(`no answer in ${timeout} ms`));
    } catch (cause) {
      if (connection?.client.isOpen) connection.client.destroy();
      // With no `cause`: the client's errors may hold the URL.
      const error = new StoreError(`the store at ${withoutPassword(this.#url)}: ${messageOf(cause)}`);
      this.#lastFailure = { error, until: performance.now() + PAUSE };
      throw error;
    }
  }

  async read(wanted: readonly Wanted[]): Promise<Finder> {
    const command = ["HMGET", HASH];
    for (const { deviceId, needsMark } of wanted) {
      command.push(`record.${hexOf(deviceId)}`);
      if (needsMark) command.push(`mark.${hexOf(deviceId)}`);
    }
    const values = await this.send<(Buffer | null)[]>(command);
    let at = 0;
    const next = () => values[at++] ?? undefined;
    const found = wanted.map(({ needsMark }) => ({ record: next(), mark: needsMark ? next() : undefined }));
    return (index) => found[index] as Found;
  }

  async swap(changes: readonly Change[]): Promise<boolean[]> {
    const command: (string | Buffer)[] = ["EVAL", SWAP, "1", HASH];
    for (const { deviceId, found, record, mark } of changes) {
      const expected = found.record ? Buffer.concat([PRESENT, found.record]) : "";
      command.push(hexOf(deviceId), expected, Buffer.from(record), mark ? Buffer.from(mark) : "");
    }
    return (await this.send<number[]>(command)).map((result) => result === 1);
  }

  async *deviceIds(): AsyncIterable<number[]> {
    let cursor = "0";
    do {
      const [next, pairs] = await this.send<[Buffer, Buffer[]]>(["HSCAN", HASH, cursor, "COUNT", "4096"]);
      cursor = next.toString();
      yield pairs.flatMap((field, index) => {
        const hex = index % 2 ? undefined : /^(?:record|mark)\.([0-9a-f]{8})$/.exec(field.toString())?.[1];
        return hex ? [parseInt(hex, 16)] : [];
      });
    } while (cursor !== "0");
  }

  close(): Promise<void> {
    if (this.#connection?.client.isOpen) this.#connection.client.destroy();
    return Promise.resolve();
  }
}

export async function openRedis(url: URL, options: RedisOptions): Promise<Database> {
  const redis = (await importOptional("@redis/client", "a store in Redis")) as Redis;
  const database = new RedisDatabase(redis, url, options);
  await database.send(["PING"]);
  return database;
}
