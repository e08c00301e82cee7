// The sensor's side, on XS. It prints each packet as a line of hex, where firmware would use its radio.
import { Eax } from "motecrypt/aead/eax";
import { Aes } from "motecrypt/cipher/aes";
import { toHex, wipe } from "motecrypt/core/bytes";
import { Cmac } from "motecrypt/mac/cmac";
import { Umac } from "motecrypt/mac/umac";
import { KeyWrap } from "motecrypt/wrap/kw";
import Resource from "Resource";

/** A header is a sequence number, which also serves as the nonce, and so must never repeat under one key. */
let sequence = 0;
function nextHeader(): Uint8Array {
  const header = new Uint8Array(8);
  new DataView(header.buffer).setUint32(4, ++sequence);
  return header;
}

function reading(celsius: number): Uint8Array {
  const bytes = new Uint8Array(2);
  new DataView(bytes.buffer).setInt16(0, Math.round(100 * celsius));
  return bytes;
}

function send(kind: string, ...fields: Uint8Array[]): void {
  trace(`${kind} ${fields.map(toHex).join("")}\n`);
}

// Each algorithm has a key of its own. The gateway makes new ones for every run, as the sequence starts at 1.
const aes = new Aes(new Resource("cmac.key"));
trace(`provider ${aes.provider}\n`);

let header = nextHeader();
let body = reading(21.5);
send("cmac", header, body, new Cmac(aes, { tagLength: 8 }).sign([header, body]));

header = nextHeader();
body = reading(21.75);
send("umac", header, body, new Umac(new Resource("umac.key"), { tagLength: 8 }).sign(header, body));

header = nextHeader();
send("eax", header, new Eax(new Resource("eax.key"), { tagLength: 8 }).seal(header, reading(22)));

const newKey = new KeyWrap(new Resource("wrap.key")).unwrap(new Resource("new-key.wrapped"));
const eax = new Eax(newKey, { tagLength: 8 });
wipe(newKey);
header = nextHeader();
send("rekeyed", header, eax.seal(header, reading(22.25)));
