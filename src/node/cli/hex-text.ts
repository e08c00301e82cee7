// Hex as people save it. The text may be a key, so no message quotes it, and the parser sees only its shape: the same
// text with 0 for every hex digit.
import { Failure } from "../failure.js";
import { decodeText } from "./text.js";

/** A run of digits in the text. */
interface Group {
  readonly start: number;
  readonly end: number;
  readonly hasPrefix: boolean;
}

interface Layout {
  readonly shape: string;
  readonly groups: readonly Group[];
  /** With brackets or commas, as in source code. */
  readonly isArray: boolean;
}

const ZERO = 0x30;
const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#(?!000in0\b)).*/g;
/** Such as `static const uint8_t key[16] =`, `#define KEY` or `AppKey:`. */
const LABEL = /^\s*(?:#000in0 +\w+|[a-z0][\w *:<>,[\]]{0,99}=|(?!0x)(?=0*[g-z])[\w ]{1,40}:)/i;
const ENCLOSURES = ["{}", "[]", '""', "''", "“”", "‘’"];

/** All ones if `least <= code <= most`, and otherwise zero. */
const maskOf = (code: number, least: number, most: number) => ~(((code - least) | (most - code)) >> 31);

function shapeOf(text: string): string {
  const units = Buffer.alloc(2 * text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const isDigit = maskOf(code, ZERO, 0x39) | maskOf(code | 0x20, 0x61, 0x66);
    units.writeUInt16LE((code & ~isDigit) | (ZERO & isDigit), 2 * i);
  }
  return units.toString("utf16le");
}

function faultAt(shape: string, index: number, fault: string): Failure {
  const lines = shape.slice(0, index).split("\n");
  return new Failure(`line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1} ${fault}`);
}

/** Spaces in place of all that surrounds the digits, so that each character keeps its line and column. */
function bareShapeOf(text: string): { shape: string; isBracketed: boolean } {
  const blank = (part: string) => part.replace(/.+/g, (line) => " ".repeat(line.length));
  const whole = shapeOf(text).replace(/[\u200b\u2060\ufeff]/g, " ");
  const body = whole
    .replace(COMMENT, (comment: string, index: number) => {
      if (comment.startsWith("/*") && !comment.endsWith("*/"))
        throw faultAt(whole, index, "starts a comment that never ends");
      return blank(comment);
    })
    .replace(LABEL, blank)
    .trimEnd()
    .replace(/;$/, "")
    .trimEnd();
  const first = body.search(/\S/);
  const ends = body.charAt(first) + body.slice(-1);
  if (first === body.length - 1 || !ENCLOSURES.includes(ends)) return { shape: body, isBracketed: false };
  return { shape: `${body.slice(0, first)} ${body.slice(first + 1, -1)}`, isBracketed: /^[{[]/.test(ends) };
}

function layoutOf(text: string): Layout {
  const { shape, isBracketed } = bareShapeOf(text);
  const groups: Group[] = [];
  for (const { 0: token, 1: prefix, 2: digits, index } of shape.matchAll(
    /([0\\]x)?(0+?(?=0x)|0+)|[^\s:,\u2010-\u2015-]/gi,
  )) {
    if (!digits || (prefix && !"0\\".includes(text.charAt(index))))
      throw faultAt(shape, prefix ? index + 1 : index, "is not a hex digit");
    groups.push({
      start: index + token.length - digits.length,
      end: index + token.length,
      hasPrefix: !!prefix,
    });
  }
  return { shape, groups, isArray: isBracketed || shape.includes(",") };
}

function checkGroup({ shape, groups, isArray }: Layout, { start, end, hasPrefix }: Group): void {
  const digits = end - start;
  const isOneOfMany = groups.length > 1;
  if (isOneOfMany && isArray && !hasPrefix)
    throw faultAt(shape, start, "has a list item with no 0x, which could be decimal");
  if (isOneOfMany && isArray && digits > 2)
    throw faultAt(shape, start, "has a list item of more than one byte, whose byte order is unknown");
  // C may write a byte as 0x7.
  if (digits % 2 && !(isOneOfMany && hasPrefix && digits === 1))
    throw faultAt(shape, start, `starts an odd number of hex digits (${digits})`);
}

function bytesOf(text: string, layout: Layout): Uint8Array {
  for (const group of layout.groups) checkGroup(layout, group);
  const valueAt = (index: number) => (text.charCodeAt(index) & 15) + 9 * (text.charCodeAt(index) >> 6);
  const bytes = new Uint8Array(
    layout.groups.reduce((sum, { start, end }) => sum + Math.ceil((end - start) / 2), 0),
  );
  let length = 0;
  for (const { start, end } of layout.groups) {
    if (end - start === 1) bytes[length++] = valueAt(start);
    else for (let at = start; at < end; at += 2) bytes[length++] = (valueAt(at) << 4) | valueAt(at + 1);
  }
  return bytes;
}

/** Throws a `Failure` that names the fault and its place. */
export const parseHex = (text: string): Uint8Array => bytesOf(text, layoutOf(text));

/** Two AES keys, joined, would pass for one longer key. */
function hasKeyOnEachLine({ shape, isArray }: Layout): boolean {
  const lengths = shape
    .split("\n")
    .map((line) => line.replace(/0x|[^0]/gi, "").length)
    .filter(Boolean);
  return !isArray && lengths.length > 1 && lengths.every((digits) => [32, 48, 64].includes(digits));
}

/** The key in a file's bytes. Throws nothing but a `Failure`. */
export function parseKey(file: Uint8Array): Uint8Array {
  const text = decodeText(file);
  const shape = shapeOf(text).trim();
  if (shape.startsWith("{\\rt0")) throw new Failure("it is rich text: save it as plain text");
  if (shape.startsWith("-----") || /^[\w+/]{20,}={1,2}$/.test(shape))
    throw new Failure("it looks like base64 or PEM, and must be hex");
  const layout = layoutOf(text);
  if (layout.groups.length === 0) throw new Failure("it holds no key");
  if (hasKeyOnEachLine(layout))
    throw new Failure("each of its lines could be a key: keep one, or join them if they are one key");
  return bytesOf(text, layout);
}

/** Whether text that is about to be shown could hold a key, the shortest of which has 12 bytes. */
export const looksLikeKey = (text: string): boolean =>
  !text.includes("/") && /0{24}/.test(shapeOf(text).replace(/[0\\]x|[\s:,-]/gi, ""));
