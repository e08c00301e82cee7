// Every algorithm that the command line offers. The library is an argument, so that reading this table loads no addon.
import type { Aead, Hash, Mac, NonceMac, NonceMacStream, TagOptions } from "../../core/types.js";
import type { CbcMacOptions } from "../../legacy/cbc-mac.js";
import type { KeyWrap } from "../../wrap/kw.js";
import { Failure } from "../failure.js";
import { AES_KEY, type Lengths } from "./lengths.js";
import type * as Library from "./library.js";

/** What the options of the same names give. */
export interface Settings extends TagOptions, Pick<CbcMacOptions, "iv" | "padding"> {
  readonly salt?: Uint8Array;
  readonly personalization?: Uint8Array;
  readonly counter?: number;
}

/** As much of a MAC as the commands use. */
interface StreamingMac extends Pick<Mac | NonceMac, "tagLength" | "close"> {
  start(nonce: Uint8Array): Omit<NonceMacStream, "reset">;
}

interface Algorithm<Keyed> {
  readonly key: Lengths;
  /** The length of a nonce that is made at random, if it takes one. */
  readonly nonce?: number;
  /** The settings that only some algorithms have. */
  readonly takes?: readonly (keyof Settings)[];
  readonly remark?: string;
  make(library: typeof Library, key: Uint8Array, settings: Settings): Keyed;
}

export type Algorithms<Keyed> = Readonly<Record<string, Algorithm<Keyed>>>;
type HashName = {
  [Name in keyof typeof Library]: (typeof Library)[Name] extends Hash ? Name : never;
}[keyof typeof Library];

const ANY_KEY = { least: 1, most: 1024 };

const hmac = (hash: HashName): Algorithm<Mac> => ({
  key: ANY_KEY,
  make: (library, key, settings) => new library.Hmac(library[hash], key, settings),
});

const blake2 = (name: "Blake2b" | "Blake2s", most: number): Algorithm<StreamingMac> => ({
  key: { least: 1, most },
  takes: ["salt", "personalization"],
  make: (library, key, { tagLength, allowShortTag, salt, personalization }) =>
    new library[name]({ key, digestLength: tagLength, allowShortTag, salt, personalization }),
});

const xmacc = (hash: HashName, keyLength: number): Algorithm<Mac> => ({
  key: [keyLength],
  takes: ["counter"],
  remark: "legacy; signing needs --counter",
  make: (library, key, settings) => new library.Xmacc(library[hash], key, settings),
});

/** For a class that takes a key and options. */
const keyed =
  <Name extends keyof typeof Library>(name: Name) =>
  (library: typeof Library, key: Uint8Array, settings: Settings) => {
    type Class = (typeof Library)[Name];
    type Keyed = Class extends new (key: Uint8Array, settings: Settings) => infer Instance ? Instance : never;
    return new (library[name] as new (key: Uint8Array, settings: Settings) => Keyed)(key, settings);
  };

export const MACS: Algorithms<StreamingMac> = {
  cmac: { key: AES_KEY, make: keyed("Cmac") },
  "cmac-prf-128": { key: ANY_KEY, make: (library, key, settings) => library.prfMac(key, settings) },
  dmac: { key: AES_KEY, make: keyed("Dmac") },
  umac: { key: AES_KEY, nonce: 16, make: keyed("Umac") },
  "poly1305-aes": { key: [32], nonce: 16, make: keyed("Poly1305Aes") },
  poly1305: {
    key: [32],
    remark: "one message for each key",
    make: (library, key, settings) => library.oneTimeMac(key, settings),
  },
  "hmac-sha224": hmac("sha224"),
  "hmac-sha256": hmac("sha256"),
  "hmac-sha384": hmac("sha384"),
  "hmac-sha512": hmac("sha512"),
  "hmac-sha1": hmac("sha1"),
  "hmac-md5": hmac("md5"),
  blake2b: blake2("Blake2b", 64),
  blake2s: blake2("Blake2s", 32),
  "cbc-mac": {
    key: AES_KEY,
    takes: ["iv", "padding"],
    remark: "legacy; for messages of one length",
    make: keyed("CbcMac"),
  },
  md5mac: { key: [16], remark: "legacy", make: keyed("Md5Mac") },
  "xmacc-md5": xmacc("md5", 12),
  "xmacc-sha1": xmacc("sha1", 16),
  "xmacc-sha256": xmacc("sha256", 28),
};

export const AEADS: Algorithms<Aead> = {
  eax: { key: AES_KEY, nonce: 16, make: keyed("Eax") },
  ccm: { key: AES_KEY, nonce: 12, remark: "under 16 MiB with that nonce", make: keyed("Ccm") },
  gcm: { key: AES_KEY, nonce: 12, make: keyed("Gcm") },
  ocb: { key: AES_KEY, nonce: 15, make: keyed("Ocb") },
  siv: { key: [32, 48, 64], nonce: 16, remark: "or --no-nonce", make: keyed("Siv") },
  "chacha20-poly1305": { key: [32], nonce: 12, make: keyed("ChaCha20Poly1305") },
  "xchacha20-poly1305": { key: [32], nonce: 24, make: keyed("XChaCha20Poly1305") },
};

export const WRAPS: Algorithms<Pick<KeyWrap, "wrap" | "unwrap" | "close">> = {
  kw: { key: AES_KEY, remark: "RFC 3394", make: keyed("KeyWrap") },
  kwp: { key: AES_KEY, remark: "RFC 5649, with padding", make: keyed("KeyWrapPadded") },
};

export const FAMILIES = [
  { commands: ["sign", "verify"], algorithms: MACS },
  { commands: ["seal", "open"], algorithms: AEADS },
  { commands: ["wrap", "unwrap"], algorithms: WRAPS },
] as const;

export interface Chosen<Keyed> extends Algorithm<Keyed> {
  readonly name: string;
}

/** `AES-CMAC` is taken for `cmac`. */
export function findAlgorithm<Keyed>(algorithms: Algorithms<Keyed>, given: string): Chosen<Keyed> {
  const name = given.toLowerCase().replace(/^aes-/, "");
  if (Object.hasOwn(algorithms, name)) return { name, ...(algorithms[name] as Algorithm<Keyed>) };
  const family = FAMILIES.find((each) => Object.hasOwn(each.algorithms, name));
  const fault = family ? `${name} is for ${family.commands.join(" and ")}` : `there is no algorithm ${given}`;
  throw new Failure(`${fault}. This command takes ${Object.keys(algorithms).join(", ")}`);
}
