import { aeadFile, inputsOfShapes } from "../aead-file.js";
import { opensslCcm } from "../aead-oracles.js";
import { sequence } from "../inputs.js";

const from = (first, length) => sequence(first + length).slice(2 * first);

// The lengths of the nonce and the header, the ciphertext and the tag.
// prettier-ignore
const nist = [
  [7, 8, "7162015b", "4dac255d"],
  [8, 16, "d2a1f0e051ea5f62081a7792073d593d", "1fc64fbfaccd"],
  [12, 20, "e3b201a9f5b71a7a9b1ceaeccd97e70b6176aad9a4428aa5", "484392fbc1b09951"],
  [13, 65536, "69915dad1e84c6376a68c2967e4dab615ae0fd1faec44cc484828529463ccf72", "b4ac6bec93e8598e7f0dadbcea5b"],
].map(([nonce, aad, ciphertext, tag], i) => ({
  id: `sp800-38c-${i + 1}`,
  key: from(0x40, 16),
  nonce: from(0x10, nonce),
  ...(aad < 256 ? { aad: sequence(aad) } : { aadRepeat: { hex: sequence(256), count: aad / 256 } }),
  message: from(0x20, ciphertext.length / 2),
  ciphertext,
  tag,
}));

// prettier-ignore
const rfc = [
  [1, "00000003020100", "588c979a61c663d2f066d0c2c0f989806d5f6b61dac384", "17e8d12cfdf926e0"],
  [9, "0000000b0a0908", "82531a60cc24945a4b8279181ab5c84df21ce7f9b73f42e197", "ea9c07e56b5eb17e5f4e"],
].map(([number, nonce, ciphertext, tag]) => ({
  id: `rfc3610-${number}`,
  key: from(0xc0, 16),
  nonce: nonce + from(0xa0, 6),
  aad: sequence(8),
  message: from(8, ciphertext.length / 2),
  ciphertext,
  tag,
}));

function inputs(random) {
  // The lengths of the nonce, the header, the message and the tag. A header of 14 bytes ends its block, and one of
  // 65,280 is the first whose length takes six bytes.
  // prettier-ignore
  const shapes = [
    [13, 5, 0, 8], [7, 0, 0, 16], [8, 0, 1, 4], [9, 1, 15, 6], [10, 13, 16, 8], [11, 14, 17, 10],
    [12, 15, 31, 12], [13, 30, 32, 14], [7, 31, 33, 16], [13, 256, 257, 4], [12, 65279, 5, 8], [12, 65280, 5, 8],
  ];
  return inputsOfShapes(random, [16, 24, 32], shapes);
}

export default [
  aeadFile({
    algorithm: "aes-ccm",
    oracle: opensslCcm,
    sources: [
      { ids: "sp800-38c", name: "SP 800-38C, appendix C" },
      { ids: "rfc3610", name: "RFC 3610, section 8" },
    ],
    published: [...nist, ...rfc],
    inputs,
  }),
];
