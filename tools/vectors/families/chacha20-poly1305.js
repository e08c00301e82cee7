import { aeadFile, inputsOfShapes } from "../aead-file.js";
import { sodiumChaCha20Poly1305 } from "../aead-oracles.js";
import { ascii } from "../inputs.js";

/** What the examples of the RFC and the draft share. */
const EXAMPLE = {
  key: "808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9f",
  aad: "50515253c0c1c2c3c4c5c6c7",
  message: ascii(
    "Ladies and Gentlemen of the class of '99: " +
      "If I could offer you only one tip for the future, sunscreen would be it.",
  ),
};

// The lengths of the header and the message, around Poly1305's blocks and ChaCha20's.
// prettier-ignore
const SHAPES = [[1, 15], [0, 0], [17, 0], [0, 1], [15, 16], [16, 17], [33, 63], [0, 64], [1025, 65], [5, 257]];

function file(algorithm, name, example) {
  const shapes = SHAPES.map((lengths) => [example.nonce.length / 2, ...lengths, 16]);
  return aeadFile({
    algorithm,
    oracle: sodiumChaCha20Poly1305,
    sources: [{ ids: example.id, name }],
    published: [{ ...EXAMPLE, ...example }],
    inputs: (random) => inputsOfShapes(random, [32], shapes),
  });
}

export default [
  file("chacha20-poly1305", "RFC 8439, section 2.8.2", {
    id: "rfc8439",
    nonce: "070000004041424344454647",
    ciphertext:
      "d31a8d34648e60db7b86afbc53ef7ec2a4aded51296e08fea9e2b5a736ee62d63dbea45e8ca9671282fafb69da92728b" +
      "1a71de0a9e060b2905d6a5b67ecd3b3692ddbd7f2d778b8c9803aee328091b58fab324e4fad675945585808b4831d7bc" +
      "3ff4def08e4b7a9de576d26586cec64b6116",
    tag: "1ae10b594f09e26a7e902ecbd0600691",
  }),
  file("xchacha20-poly1305", "draft-irtf-cfrg-xchacha, appendix A", {
    id: "draft",
    nonce: "404142434445464748494a4b4c4d4e4f5051525354555657",
    ciphertext:
      "bd6d179d3e83d43b9576579493c0e939572a1700252bfaccbed2902c21396cbb731c7f1b0b4aa6440bf3a82f4eda7e39" +
      "ae64c6708c54c216cb96b72e1213b4522f8c9ba40db5d945b11b69b982c1bb9e3f3fac2bc369488f76b2383565d3fff9" +
      "21f9664c97637da9768812f615c68b13b52e",
    tag: "c0875924c1c7987947deafd8780acf49",
  }),
];
