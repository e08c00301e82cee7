// A partition in ESP-IDF's NVS format, version 2, as nvs_constants.h and nvs_types.hpp lay it out.
// Numbers are little-endian, and whatever is not written stays as erased flash.
import { crc32 } from "node:zlib";
import { checkInteger, checkOptions } from "../../core/check.js";
import { type Credentials, provision } from "../../packet/credentials.js";
import { checkNamespace } from "../../packet/stores/checks.js";
import { MemoryStore } from "../../packet/stores/memory.js";

export interface NvsImageOptions {
  /** The partition's size in bytes. The default is 0x6000, as in Moddable's stock partition tables. */
  readonly size?: number | undefined;
  /** The one that the firmware gives its `NvsStore`: `motecrypt` by default. */
  readonly namespace?: string | undefined;
}

const PAGE_LENGTH = 4096;
/** With fewer, IDF allows only a read-only partition. */
const MIN_PAGES = 3;
const MAX_SIZE = 16 * 2 ** 20;
const ERASED = 0xff;

// A page is a header, two bits of state for each entry, and the entries.
const ACTIVE = 0xfffffffe;
const VERSION_2 = 0xfe;
const STATES = 32;
const ENTRIES = 64;
const ENTRY_LENGTH = 32;

// An entry's type, and the namespaces: that of the namespaces' own names, and ours.
const U8 = 0x01;
const BLOB_DATA = 0x42;
const BLOB_INDEX = 0x48;
const NO_CHUNK = 0xff;
const NAMES = 0;
const OURS = 1;

/** IDF starts its CRC-32 from all ones, where zlib starts from 0. */
const checksum = (...parts: Uint8Array[]) => parts.reduce((crc, part) => crc32(part, crc), 0xffffffff);

/** The first page of a partition, which has ample room for one device's records. */
class Page {
  readonly #bytes: Buffer;
  #count = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    bytes.writeUInt32LE(ACTIVE, 0);
    bytes.writeUInt32LE(0, 4);
    bytes.writeUInt8(VERSION_2, 8);
    bytes.writeUInt32LE(checksum(bytes.subarray(4, 28)), 28);
  }

  addNamespace(name: string): void {
    this.#add([NAMES, U8, NO_CHUNK], name, (data) => data.writeUInt8(OURS));
  }

  /** One chunk, numbered 0, then the index that makes it a blob. */
  addBlob(name: string, value: Uint8Array): void {
    const describeChunk = (data: Buffer) => {
      data.writeUInt16LE(value.length, 0);
      data.writeUInt32LE(checksum(value), 4);
    };
    this.#add([OURS, BLOB_DATA, 0], name, describeChunk, value);
    this.#add([OURS, BLOB_INDEX, NO_CHUNK], name, (data) => {
      data.writeUInt32LE(value.length, 0);
      // How many chunks, and the number of the first.
      data.set([1, 0], 4);
    });
  }

  /** `fill` writes the entry's own 8 bytes of data. `body` takes the entries that follow. */
  #add(
    [namespace, type, chunk]: [number, number, number],
    key: string,
    fill: (data: Buffer) => unknown,
    body: Uint8Array = new Uint8Array(0),
  ): void {
    const span = 1 + Math.ceil(body.length / ENTRY_LENGTH);
    const entry = this.#bytes.subarray(ENTRIES + this.#count * ENTRY_LENGTH);
    entry.set([namespace, type, span, chunk]);
    entry.fill(0, 8, 24).write(key, 8);
    fill(entry.subarray(24, ENTRY_LENGTH));
    entry.writeUInt32LE(checksum(entry.subarray(0, 4), entry.subarray(8, ENTRY_LENGTH)), 4);
    entry.set(body, ENTRY_LENGTH);
    for (let i = 0; i < span; i++) this.#markWritten(this.#count++);
  }

  /** From 0b11 to 0b10. */
  #markWritten(index: number): void {
    const at = STATES + (index >> 2);
    this.#bytes.writeUInt8(this.#bytes.readUInt8(at) & ~(1 << (2 * (index % 4))), at);
  }
}

/**
 * The `nvs` partition of a device that has just been provisioned. It holds the key, so wipe it. Flash it once: a
 * second time rewinds the counter under the same key.
 */
export function nvsImage(credentials: Credentials, options?: NvsImageOptions): Uint8Array {
  const { size = 0x6000, namespace } = checkOptions(options);
  if (checkInteger(size, "size", MIN_PAGES * PAGE_LENGTH, MAX_SIZE) % PAGE_LENGTH !== 0)
    throw new RangeError(`size must be a multiple of ${PAGE_LENGTH}`);
  const image = Buffer.alloc(size, ERASED);
  const page = new Page(image.subarray(0, PAGE_LENGTH));
  page.addNamespace(checkNamespace(namespace));

  const store = new MemoryStore();
  provision(store, credentials);
  for (const name of store.names()) {
    const value = store.read(name);
    if (value) page.addBlob(name, value);
    value?.fill(0);
  }
  return image;
}
