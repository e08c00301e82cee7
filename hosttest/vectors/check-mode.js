import { concat, split, unaligned } from "./bytes.js";
import { closing, expectBytes, expectRefused } from "./expect.js";

const streamed = (stream, input) =>
  closing(stream, () => concat([...split(input).map((part) => stream.update(part)), stream.finish()]));

/** Checks one direction of a Mode, "encrypt" or "decrypt", in every way. `iv` is a list, which is empty for ECB. */
export function checkDirection(mode, direction, iv, input, expected) {
  expectBytes(direction, mode[direction](...iv, input), expected);
  const buffer = unaligned(Math.max(input.length, expected.length));
  buffer.set(input);
  expectBytes(
    `${direction} in place`,
    mode[direction](...iv, buffer.subarray(0, input.length), buffer),
    expected,
  );
  expectBytes(`${direction}or`, streamed(mode[`${direction}or`](...iv), input), expected);
}

/** Checks a case against the Mode that `create(key)` makes. Only padded ciphertext can be invalid. */
export function checkMode(testCase, create) {
  const iv = testCase.bytes("nonce");
  const ciphertext = testCase.bytes("ciphertext");
  closing(create(testCase.bytes("key")), (mode) => {
    if (testCase.valid) {
      const message = testCase.bytes("message");
      checkDirection(mode, "encrypt", [iv], message, ciphertext);
      checkDirection(mode, "decrypt", [iv], ciphertext, message);
    } else {
      expectRefused("decrypt", () => mode.decrypt(iv, ciphertext));
      expectRefused("decryptor", () => streamed(mode.decryptor(iv), ciphertext));
    }
  });
}
