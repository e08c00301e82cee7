import { Aes } from "motecrypt/cipher/aes";
import { Ecb } from "motecrypt/mode/ecb";
import { checkDirection } from "../check-mode.js";
import { closing, expectBytes } from "../expect.js";

function checkBlocks(what, transform, input, expected) {
  const apart = new Uint8Array(input.length);
  const inPlace = input.slice();
  for (let at = 0; at < input.length; at += 16) {
    transform(input.subarray(at, at + 16), apart.subarray(at, at + 16));
    const block = inPlace.subarray(at, at + 16);
    transform(block, block);
  }
  expectBytes(what, apart, expected);
  expectBytes(`${what} in place`, inPlace, expected);
}

export default Object.freeze({
  "aes-ecb"(testCase) {
    testCase.expectValid();
    const message = testCase.bytes("message");
    const ciphertext = testCase.bytes("ciphertext");
    closing(new Aes(testCase.bytes("key")), (aes) => {
      checkBlocks("encryptBlock", (block, out) => aes.encryptBlock(block, out), message, ciphertext);
      checkBlocks("decryptBlock", (block, out) => aes.decryptBlock(block, out), ciphertext, message);
      checkDirection(new Ecb(aes), "encrypt", [], message, ciphertext);
      checkDirection(new Ecb(aes), "decrypt", [], ciphertext, message);
    });
  },
});
