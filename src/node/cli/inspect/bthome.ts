import { toHex } from "../../../core/bytes.js";
import { openAdvertisement } from "../../../protocol/bthome.js";
import { Failure } from "../../failure.js";
import {
  addressText,
  attempt,
  authentic,
  type Dissection,
  type Finding,
  flagsText,
  forged,
  Malformed,
  reversed,
  unchecked,
} from "./dissection.js";

export interface Inputs {
  readonly key?: Uint8Array;
  readonly address?: Uint8Array;
  readonly lastCounter?: number;
}

const INFORMATION = { encrypted: 0x01, "address included": 0x02, "trigger based": 0x04 };
const MAX_LENGTH = 254;

/** Gives the address, if the service data has it. */
function read(data: Dissection): Uint8Array | undefined {
  if (data.littleEndian("UUID", 2, (value) => value.toString(16)) !== 0xfcd2)
    throw new Malformed(
      "service data must start at the UUID, d2 fc: put that back if your scanner strips it",
    );
  const information = data.bigEndian("device information", 1, (value) =>
    flagsText(value, INFORMATION, `version ${value >> 5}`),
  );
  if (information >> 5 !== 2) throw new Malformed("only BTHome v2 is supported");
  const included =
    information & INFORMATION["address included"]
      ? reversed(data.bytes("address", 6, (bytes) => addressText(reversed(bytes))))
      : undefined;
  if (!(information & INFORMATION.encrypted)) {
    data.allBut(0, "objects");
    throw new Malformed("it is not encrypted, so anyone may have written it");
  }
  data.allBut(8, "ciphertext");
  data.littleEndian("counter", 4);
  data.bytes("MIC", 4);
  if (data.frame.length > MAX_LENGTH) throw new Malformed(`service data has at most ${MAX_LENGTH} bytes`);
  return included;
}

export function inspectBthome(data: Dissection, { key, address: given, lastCounter }: Inputs): Finding {
  if (given && given.length !== 6) throw new Failure("--address must have 6 bytes");
  const included = read(data);
  if (!key) return unchecked("--key-file and --address");
  const address = given ?? included;
  if (!address) throw new Failure("--key-file needs --address, the sender's, which is part of the nonce");
  const open = (sender: Uint8Array) => attempt(() => openAdvertisement(key, sender, data.frame, null));
  const opened = open(address);
  if (opened) return authentic(opened.counter, lastCounter, { payload: toHex(opened.payload) });
  return forged("its MIC is wrong: it was changed, or has another key or address", [
    [
      `it verifies with the address reversed, ${addressText(reversed(address))}`,
      () => open(reversed(address)),
    ],
    [
      "it verifies with the address that it includes, which is not --address",
      () => included && open(included),
    ],
  ]);
}
