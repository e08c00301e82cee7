import { crc32 } from "node:zlib";
import { join } from "../../../hosttest/contract/harness.js";
import { viewOf } from "./mutations.js";

/** Ends a record with the CRC-32 of its name and the rest of it, in place. */
export function withChecksum(name, record) {
  if (record.length >= 4)
    viewOf(record).writeUInt32BE(crc32(join(Buffer.from(name), record.subarray(0, -4))), record.length - 4);
  return record;
}
