// The test-only ciphers against OpenSSL's, and the constructions over block ciphers that are not ours.
import { createCipheriv, createDecipheriv } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { Eax } from "motecrypt/aead/eax";
import { KeyWrap, KeyWrapPadded } from "motecrypt/wrap/kw";
import { describe, expect, test } from "vitest";
import { Camellia } from "../hosttest/ciphers/camellia.js";
import { Des, TripleDes } from "../hosttest/ciphers/des.js";
import { Threefish } from "../hosttest/ciphers/threefish.js";
import { checkAead } from "../hosttest/vectors/check-aead.js";
import { checkFile } from "../hosttest/vectors/check-file.js";
import { checkWrap } from "../hosttest/vectors/check-wrap.js";
import { checkCmac } from "../hosttest/vectors/families/cmac.js";

/** One of node:crypto's ECB ciphers as a BlockCipher. */
function nodeCipher(name, blockSize, key) {
  const encryptor = createCipheriv(name, key, null).setAutoPadding(false);
  const decryptor = createDecipheriv(name, key, null).setAutoPadding(false);
  return {
    blockSize,
    encryptBlock: (block, out) => out.set(encryptor.update(block)),
    decryptBlock: (block, out) => out.set(decryptor.update(block)),
  };
}

const nodeAes = (key) => nodeCipher(`aes-${8 * key.length}-ecb`, 16, key);
const nodeCamellia = (key) => nodeCipher(`camellia-${8 * key.length}-ecb`, 16, key);
const nodeTripleDes = (key) => nodeCipher("des-ede3-ecb", 8, key);
// OpenSSL 3 has no single DES by default, but it is triple DES with three equal keys.
const nodeDes = (key) => nodeTripleDes(Buffer.concat([key, key, key]));

const bytesOfLength = (length) => fc.uint8Array({ minLength: length, maxLength: length });

describe("the test-only ciphers", () => {
  test.each([
    ["DES", "encryptBlock", 8, Des, nodeDes],
    ["DES", "decryptBlock", 8, Des, nodeDes],
    ["triple DES", "encryptBlock", 24, TripleDes, nodeTripleDes],
    ["triple DES", "decryptBlock", 24, TripleDes, nodeTripleDes],
    ["Camellia-128", "encryptBlock", 16, Camellia, nodeCamellia],
    ["Camellia-192", "encryptBlock", 24, Camellia, nodeCamellia],
    ["Camellia-256", "encryptBlock", 32, Camellia, nodeCamellia],
  ])("%s: %s agrees with node:crypto, also in place", (_, method, keyLength, Cipher, reference) => {
    const { blockSize } = reference(new Uint8Array(keyLength));
    fc.assert(
      fc.property(bytesOfLength(keyLength), bytesOfLength(blockSize), (key, block) => {
        const expected = new Uint8Array(blockSize);
        reference(key)[method](block, expected);
        const out = new Uint8Array(blockSize);
        const inPlace = block.slice();
        const cipher = new Cipher(key);
        cipher[method](block, out);
        cipher[method](inPlace, inPlace);
        expect([out, inPlace]).toEqual([expected, expected]);
      }),
    );
  });

  test.each([Des, TripleDes, Camellia, Threefish])("%o refuses a key of the wrong length", (Cipher) => {
    expect(() => new Cipher(new Uint8Array(12))).toThrow(RangeError);
  });
});

const HANDLERS = {
  "tdes-cmac": (testCase) => checkCmac(testCase, nodeTripleDes),
  "camellia-cmac": (testCase) => checkCmac(testCase, nodeCamellia),
  "aes-cmac": (testCase) => checkCmac(testCase, nodeAes),
  "aes-eax": (testCase) =>
    checkAead(testCase, (key, tagLength) => new Eax(nodeAes(key), { tagLength, allowShortTag: true })),
  "aes-kw": (testCase) => checkWrap(testCase, (kek) => new KeyWrap(nodeAes(kek))),
  "aes-kwp": (testCase) => checkWrap(testCase, (kek) => new KeyWrapPadded(nodeAes(kek))),
};

describe("over node:crypto's ciphers", () => {
  const filesIn = (folder) => Object.keys(HANDLERS).map((algorithm) => join(folder, `${algorithm}.json`));
  const own = filesIn(fileURLToPath(new URL("../vectors", import.meta.url)));
  const further = process.env.MOTECRYPT_VECTORS ? filesIn(process.env.MOTECRYPT_VECTORS) : [];

  test.each([...own, ...further.filter((path) => existsSync(path))])("%s passes", (path) => {
    const contents = readFileSync(path);
    const failures = [];
    const { passed } = checkFile(contents, HANDLERS, (failure) => failures.push(failure));
    expect(failures).toEqual([]);
    expect(passed).toBe(JSON.parse(new TextDecoder().decode(contents)).cases.length);
  });
});
