import { flipBit, unaligned } from "./bytes.js";
import { closing, expectBytes, expectRefused } from "./expect.js";

/** Checks a case against a key wrap, which `create(kek)` makes. */
export function checkWrap(testCase, create) {
  const wrapped = testCase.bytes("ciphertext");

  closing(create(testCase.bytes("key")), (wrapper) => {
    const checkRefused = (what, candidate) => {
      const out = new Uint8Array(candidate.length);
      expectRefused(what, () => wrapper.unwrap(candidate, out));
      expectBytes(`out, after ${what},`, out, new Uint8Array(out.length));
    };
    if (!testCase.valid) return checkRefused("the invalid case", wrapped);

    const key = testCase.bytes("message");
    expectBytes("wrap", wrapper.wrap(key), wrapped);
    expectBytes("unwrap", wrapper.unwrap(wrapped), key);

    const buffer = unaligned(wrapped.length);
    buffer.set(key);
    wrapper.wrap(buffer.subarray(0, key.length), buffer);
    expectBytes("wrap in place", buffer, wrapped);
    expectBytes("unwrap in place", wrapper.unwrap(buffer, buffer), key);

    checkRefused("an altered wrapped key", flipBit(wrapped, wrapped.length - 1));
    checkRefused("a shortened wrapped key", wrapped.subarray(0, -8));
  });
}
