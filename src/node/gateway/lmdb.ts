// The default store: LMDB in a folder, which the processes of one machine may share.
import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { messageOf } from "../failure.js";
import { flushFolder } from "../flush.js";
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

interface Table<Key> {
  /** The buffer is borrowed, and only its `length` property tells where the value ends. */
  getBinaryFast(key: Key): Uint8Array | undefined;
  getBinary(key: Key): Buffer | undefined;
  getKeys(range: { start: Key; limit: number }): Iterable<Key>;
  /** Given `ifVersion`, it writes, and says so, only if the entry has that version. Null stands for no entry. */
  put(key: Key, value: Uint8Array, version?: number, ifVersion?: number | null): Promise<boolean>;
  putSync(key: Key, value: Uint8Array, options: { noOverwrite: true }): void;
  ifVersion(key: Key, version: number | null, write: () => void): Promise<boolean>;
}

interface Environment {
  openDB<Key>(name: string, options: object): Table<Key>;
  batch(write: () => void): Promise<boolean>;
  resetReadTxn(): void;
  close(): Promise<void>;
}

interface Lmdb {
  open(options: object): Environment;
  getLastVersion(): number;
}

const OPTIONS = {
  // A folder, even with a dot in its name.
  noSubdir: false,
  // By default a write resolves before it is flushed.
  overlappingSync: false,
  // Its own batches have a promise that nobody can handle, so a full disk would end the process.
  eventTurnBatching: false,
  // Address space only. It can grow, but each outgrown map stays resident.
  mapSize: process.arch.includes("64") ? 2 ** 32 : 2 ** 28,
};

const IDS_AT_ONCE = 4096;
const LAST_ID = 0xffffffff;

class LmdbDatabase implements Database {
  readonly #lmdb: Lmdb;
  readonly #environment: Environment;
  readonly #records: Table<number>;
  readonly #marks: Table<number>;
  readonly #folder: string;
  readonly #timeout: number;
  /** Commits that timed out and are still under way. None can be called off, so no more may pile up behind them. */
  #stalled = 0;
  /** Of the buffer that LMDB lends, with a length that native code sees too. */
  #view: Uint8Array = new Uint8Array(0);

  constructor(lmdb: Lmdb, environment: Environment, folder: string, timeout: number) {
    const meta = environment.openDB<string>("meta", { encoding: "binary" });
    if (!meta.getBinary("layout")) meta.putSync("layout", Buffer.from(LAYOUT), { noOverwrite: true });
    environment.resetReadTxn();
    checkLayout(meta.getBinary("layout")?.toString());
    const byDevice = { encoding: "binary", keyEncoding: "uint32" };
    this.#records = environment.openDB("records", { ...byDevice, useVersions: true });
    this.#marks = environment.openDB("marks", byDevice);
    this.#lmdb = lmdb;
    this.#environment = environment;
    this.#folder = folder;
    this.#timeout = timeout;
  }

  #failure(error: unknown): StoreError {
    return error instanceof StoreError ? error : failureOf(this.#folder, error);
  }

  #late(): StoreError {
    return failureOf(this.#folder, `a commit has taken over ${this.#timeout} ms`);
  }

  read(wanted: readonly Wanted[]): Promise<Finder> {
    if (this.#stalled) return Promise.reject(this.#late());
    // A fresh snapshot, so as to see what another process has enrolled or revoked.
    this.#environment.resetReadTxn();
    return Promise.resolve((index) => this.#find(wanted[index] as Wanted));
  }

  #find({ deviceId, needsMark }: Wanted): Found {
    try {
      const mark = needsMark ? this.#marks.getBinary(deviceId) : undefined;
      const lent = this.#records.getBinaryFast(deviceId);
      if (!lent) return { record: undefined, mark };
      if (
        lent.buffer !== this.#view.buffer ||
        lent.byteOffset !== this.#view.byteOffset ||
        lent.length !== this.#view.length
      )
        this.#view = new Uint8Array(lent.buffer, lent.byteOffset, lent.length);
      return { record: this.#view, mark, version: this.#lmdb.getLastVersion() };
    } catch (error) {
      throw this.#failure(error);
    }
  }

  swap(changes: readonly Change[]): Promise<boolean[]> {
    const commit = this.#commit(changes);
    return withDeadline(commit, this.#timeout, () => {
      this.#stalled++;
      const resume = () => this.#stalled--;
      commit.then(resume, resume);
      return this.#late();
    });
  }

  /** LMDB's own thread compares and writes, under the lock that all processes share. */
  async #commit(changes: readonly Change[]): Promise<boolean[]> {
    try {
      let results: Promise<boolean>[] = [];
      const committed = this.#environment.batch(() => {
        results = changes.map((change) => this.#write(change));
      });
      return (await Promise.all([Promise.all(results), committed]))[0];
    } catch (error) {
      // The reason for a failed commit comes later, as a rejection.
      const { commitError } = error as { commitError?: Promise<never> };
      throw this.#failure(commitError ? await commitError.catch((reason: unknown) => reason) : error);
    }
  }

  #write({ deviceId, found: { version }, record, mark }: Change): Promise<boolean> {
    const next = (version ?? 0) + 1;
    if (!mark) return this.#records.put(deviceId, record, next, version ?? null);
    return this.#records.ifVersion(deviceId, version ?? null, () => {
      void this.#records.put(deviceId, record, next);
      void this.#marks.put(deviceId, mark);
    });
  }

  async *deviceIds(): AsyncIterable<number[]> {
    for (const table of [this.#records, this.#marks]) {
      for (let start = 0; start <= LAST_ID;) {
        await setImmediate();
        let ids;
        try {
          this.#environment.resetReadTxn();
          ids = [...table.getKeys({ start, limit: IDS_AT_ONCE })];
        } catch (error) {
          throw this.#failure(error);
        }
        yield ids;
        start = (ids[IDS_AT_ONCE - 1] ?? LAST_ID) + 1;
      }
    }
  }

  close(): Promise<void> {
    return withDeadline(this.#environment.close(), this.#timeout, () => this.#late());
  }
}

function failureOf(folder: string, cause: unknown): StoreError {
  return new StoreError(`the store in ${folder}: ${messageOf(cause)}`, { cause });
}

export async function openLmdb(folder: string, timeout: number): Promise<Database> {
  const lmdb = (await importOptional("lmdb", "a store in a folder")) as Lmdb;
  let environment;
  try {
    const isNew = fs.mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
    environment = lmdb.open({ ...OPTIONS, path: path.resolve(folder) });
    const database = new LmdbDatabase(lmdb, environment, folder, timeout);
    flushFolder(folder);
    if (isNew) flushFolder(path.resolve(folder, ".."));
    return database;
  } catch (error) {
    await environment?.close();
    throw failureOf(folder, error);
  }
}
