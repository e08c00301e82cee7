import { ALTERED, GENERATED, altered, ascii, bytes, cycle } from "../inputs.js";
import { compiledOracle } from "../oracles.js";

const openssl = compiledOracle("siv-openssl.c", "crypto");
const nettle = compiledOracle("siv-nettle.c", "nettle");

const stringsOf = ({ aad, aadList = [aad], nonce }) => (nonce ? [...aadList, nonce] : aadList);

/** The tag, then the ciphertext. Only Nettle takes an empty message, and only OpenSSL takes the other shapes. */
export function sealSiv(inputs) {
  const { key, message } = inputs;
  return message
    ? openssl([key, "", ...stringsOf(inputs)], bytes(message))
    : nettle([key, ...stringsOf(inputs)], "");
}

/** The message, or undefined for a forgery. An empty one is checked by sealing it. */
export function openSiv(inputs) {
  const { key, ciphertext, tag } = inputs;
  if (!ciphertext) return sealSiv({ ...inputs, message: "" }) === tag ? "" : undefined;
  const message = openssl([key, tag, ...stringsOf(inputs)], bytes(ciphertext));
  return message === "forged" ? undefined : message;
}

const published = [
  {
    id: "rfc5297-a1",
    key: "fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff",
    aad: "101112131415161718191a1b1c1d1e1f2021222324252627",
    message: "112233445566778899aabbccddee",
    ciphertext: "40c02b9690c4dc04daef7f6afe5c",
    tag: "85632d07c6e8f37f950acd320a2ecc93",
  },
  {
    id: "rfc5297-a2",
    key: "7f7e7d7c7b7a79787776757473727170404142434445464748494a4b4c4d4e4f",
    nonce: "09f911029d74e35bd84156c5635688c0",
    aadList: [
      "00112233445566778899aabbccddeeffdeaddadadeaddadaffeeddccbbaa99887766554433221100",
      "102030405060708090a0",
    ],
    message: ascii("this is some plaintext to encrypt using SIV-AES"),
    ciphertext:
      "cb900f2fddbe404326601965c889bf17dba77ceb094fa663b7a3f748ba8af829ea64ad544a272e9c485b62a3fd5c0d",
    tag: "7bdb6e3b432667eb06f4d14bff2fbd0f",
  },
];

function generated(random) {
  // The lengths of the nonce (0 for none), the header or its strings, and the message.
  // prettier-ignore
  const shapes = [
    [12, 0, 0], [0, 0, 1], [1, 17, 0], [16, 16, 15], [0, 15, 16], [17, 1, 17], [12, 8, 31], [0, 33, 32],
    [12, 0, 33], [8, 5, 145], [0, [], 5], [12, [], 16], [0, [0, 0], 20], [12, [3, 0, 17], 7],
    [0, Array(126).fill(1), 18], [4, Array(125).fill(0), 3],
  ];
  return shapes.map(([nonce, aad, message], i) => {
    const isList = Array.isArray(aad);
    const inputs = {
      id: `generated-nonce${nonce}-${isList ? `strings${aad.length}` : `aad${aad}`}-len${message}`,
      key: random(cycle([32, 48, 64], i)),
      ...(nonce && { nonce: random(nonce) }),
      ...(isList ? { aadList: aad.map((length) => random(length)) } : { aad: random(aad) }),
      message: random(message),
    };
    const sealed = sealSiv(inputs);
    return { ...inputs, ciphertext: sealed.slice(32), tag: sealed.slice(0, 32) };
  });
}

export default [
  {
    algorithm: "aes-siv",
    library: "OpenSSL, or Nettle for an empty message",
    sources: [{ ids: "rfc5297", name: "RFC 5297, appendix A" }, GENERATED, ALTERED],
    cases(random) {
      const made = generated(random);
      return [
        ...published,
        ...made,
        ...["key", "aad", "ciphertext", "tag"].map((field) => altered(published[0], field)),
        altered(published[1], "nonce"),
        // An empty message must still have its tag checked.
        altered(made[0], "tag"),
      ];
    },
    accepts(testCase) {
      const message = openSiv(testCase);
      return message !== undefined && message === (testCase.message ?? message);
    },
  },
];
