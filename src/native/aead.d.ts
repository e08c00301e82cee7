import type { Out, Secret, Source } from "./secret.js";

/** Unless `mostStrings` is 0, the nonce is optional and the header may be a list, with that many strings between them. */
export function setLimits(
  limits: Secret,
  shortestNonce: number,
  longestNonce: number,
  longestData: number,
  longestAad: number,
  mostStrings: number,
): Secret;

/** 0 if all lengths are within the limits; otherwise 1 for the nonce, 2 for the data, 3 for the header, 4 for `out`. */
export type Fault = 0 | 1 | 2 | 3 | 4;

/** These throw if an argument has the wrong type. `sealed` ends with `tagLength` bytes that are not data. */
export function checkSeal(
  limits: Secret,
  nonce: Source | undefined,
  plaintext: Source,
  aad: Source | readonly Source[] | undefined,
  out: Out,
): Fault;
export function checkOpen(
  limits: Secret,
  nonce: Source | undefined,
  sealed: Source,
  aad: Source | readonly Source[] | undefined,
  out: Out,
  tagLength: number,
): Fault;

/** A tag is the start of the XOR of `terms`, and its place is the end of `buffer`. */
export function writeTag(
  buffer: Uint8Array | Secret,
  tagLength: number,
  ...terms: [Secret, ...Secret[]]
): void;
export function tagMatches(buffer: Source, tagLength: number, ...terms: [Secret, ...Secret[]]): boolean;
