// Reads a vector file one case at a time, so that it can stay in flash and be larger than the heap.
// This only finds where each value ends, whatever the white space; JSON.parse does the parsing.

const BACKSLASH = 0x5c;
const QUOTE = 0x22;
// Each argument of a call takes a slot of XS's small stack.
const CHARACTERS_PER_CALL = 64;

function decodeUtf8(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHARACTERS_PER_CALL) {
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + CHARACTERS_PER_CALL));
  }
  // TextDecoder is not part of the language, and firmware may lack it.
  return decodeURIComponent(escape(text));
}

class Cursor {
  #bytes;
  at;

  constructor(bytes, at) {
    this.#bytes = bytes;
    this.at = at;
  }

  /** The next character that is not white space, or "" at the end. */
  peek() {
    for (; this.at < this.#bytes.length; this.at++) {
      const character = String.fromCharCode(this.#bytes[this.at]);
      if (!" \t\r\n".includes(character)) return character;
    }
    return "";
  }

  accept(character) {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  expect(character) {
    if (!this.accept(character)) throw this.#error(`expected ${character || "the end of the file"}`);
  }

  /** Stops once at each item of an array or object, for the caller to read or skip it. */
  *items(open, close) {
    this.expect(open);
    if (this.accept(close)) return;
    do yield;
    while (this.accept(","));
    this.expect(close);
  }

  /** Passes over a string, an array or an object. */
  skip() {
    if (!'"[{'.includes(this.peek())) throw this.#error("expected a string, an array or an object");
    let depth = 0;
    do {
      const character = this.peek();
      if (character === "") throw this.#error("the file ends too soon");
      if (character === '"') this.#findClosingQuote();
      else if ("[{".includes(character)) depth++;
      else if ("]}".includes(character)) depth--;
      this.at++;
    } while (depth > 0);
  }

  read() {
    this.peek();
    const start = this.at;
    this.skip();
    try {
      return JSON.parse(decodeUtf8(this.#bytes.subarray(start, this.at)));
    } catch (error) {
      throw this.#error(`not JSON in UTF-8 (${error.message})`, start);
    }
  }

  #findClosingQuote() {
    for (;;) {
      const quote = this.#bytes.indexOf(QUOTE, this.at + 1);
      if (quote < 0) throw this.#error("the file ends too soon");
      this.at = quote;
      let backslashes = 0;
      while (this.#bytes[quote - 1 - backslashes] === BACKSLASH) backslashes++;
      if (backslashes % 2 === 0) return;
    }
  }

  #error(problem, at = this.at) {
    let line = 1;
    for (let i = 0; i < at; i++) if (this.#bytes[i] === 0x0a) line++;
    return new SyntaxError(`line ${line}: ${problem}`);
  }
}

function* readCases(cursor) {
  for (const items = cursor.items("[", "]"); !items.next().done;) yield cursor.read();
}

// The SDK's linker does not freeze a generator's prototype by itself.
Object.freeze(Cursor.prototype.items.prototype);
Object.freeze(readCases.prototype);

/** Returns the file's `algorithm`, and an iterator over its `cases`. */
export function readVectorFile(bytes) {
  const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const cursor = new Cursor(bytes, hasByteOrderMark ? 3 : 0);
  const members = new Map();
  for (const items = cursor.items("{", "}"); !items.next().done;) {
    const name = cursor.read();
    if (!["algorithm", "sources", "cases"].includes(name)) throw new Error(`unhandled field "${name}"`);
    if (members.has(name)) throw new Error(`"${name}" appears twice`);
    cursor.expect(":");
    members.set(name, new Cursor(bytes, cursor.at));
    cursor.skip();
  }
  cursor.expect("");

  for (const name of ["algorithm", "cases"]) if (!members.has(name)) throw new Error(`"${name}" is missing`);
  return { algorithm: members.get("algorithm").read(), cases: readCases(members.get("cases")) };
}
