// The vector file of an AEAD that has an oracle in aead-oracles.js.
import { ALTERED, GENERATED, altered, bytes, cycle, expand, randomInput } from "./inputs.js";

const parametersOf = (testCase, tagLength) => ({
  key: bytes(testCase.key),
  nonce: bytes(testCase.nonce),
  aad: expand(testCase, "aad"),
  tagLength,
});

/** Seeded inputs for each `[nonce, aad, message, tag]` of lengths, taking the key's lengths in turn. */
export function inputsOfShapes(random, keyLengths, shapes) {
  return shapes.map(([nonce, aad, message, tagLength], i) => ({
    id: `nonce${nonce}-aad${aad}-len${message}-tag${tagLength}`,
    key: random(cycle(keyLengths, i)),
    nonce: random(nonce),
    ...randomInput(random, aad, "aad"),
    ...randomInput(random, message),
    tagLength,
  }));
}

/**
 * `published` are whole cases from `sources`, and `inputs(random)` are cases with a `tagLength` and no answer yet.
 * Forgeries are made from the first of those with a header and a message, and the first with no message.
 */
export function aeadFile({ algorithm, oracle, sources, published, inputs }) {
  const answer = ({ id, tagLength, ...given }) => {
    const sealed = oracle.seal(parametersOf(given, tagLength), expand(given)).toString("hex");
    const end = sealed.length - 2 * tagLength;
    return { id: `generated-${id}`, ...given, ciphertext: sealed.slice(0, end), tag: sealed.slice(end) };
  };
  return {
    algorithm,
    library: oracle.library,
    sources: [...sources, GENERATED, ALTERED],
    cases(random) {
      const generated = inputs(random).map(answer);
      const full = generated.find(({ aad, message }) => aad && message);
      const empty = generated.find(({ message }) => message === "");
      const forged = ["key", "nonce", "aad", "ciphertext", "tag"].map((field) => altered(full, field));
      return [...published, ...generated, ...forged, altered(empty, "tag")];
    },
    accepts(testCase) {
      const { ciphertext, tag, valid } = testCase;
      const plaintext = oracle.open(parametersOf(testCase, tag.length / 2), bytes(ciphertext + tag));
      return plaintext !== undefined && (!valid || plaintext.equals(expand(testCase)));
    },
  };
}
