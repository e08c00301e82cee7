import { aeadFile, inputsOfShapes } from "../aead-file.js";
import { nettleEax } from "../aead-oracles.js";
import { be } from "../inputs.js";
import { opensslAes } from "../oracles.js";

// Key, nonce, header, message, and the ciphertext followed by the tag.
// prettier-ignore
const published = [
  ["233952dee4d5ed5f9b9c6d6ff80ff478", "62ec67f9c3a4a407fcb2a8c49031a8b3", "6bfb914fd07eae6b",
    "", "e037830e8389f27b025a2d6527e79d01"],
  ["91945d3f4dcbee0bf45ef52255f095a4", "becaf043b0a23d843194ba972c66debd", "fa3bfd4806eb53fa",
    "f7fb", "19dd5c4c9331049d0bdab0277408f67967e5"],
  ["01f74ad64077f2e704c0f60ada3dd523", "70c3db4f0d26368400a10ed05d2bff5e", "234a3463c1264ac6",
    "1a47cb4933", "d851d5bae03a59f238a23e39199dc9266626c40f80"],
  ["d07cf6cbb7f313bdde66b727afd3c5e8", "8408dfff3c1a2b1292dc199e46b7d617", "33cce2eabff5a79d",
    "481c9e39b1", "632a9d131ad4c168a4225d8e1ff755939974a7bede"],
  ["35b6d0580005bbc12b0587124557d2c2", "fdb6b06676eedc5c61d74276e1f8e816", "aeb96eaebe2970e9",
    "40d0c07da5e4", "071dfe16c675cb0677e536f73afe6a14b74ee49844dd"],
  ["bd8e6e11475e60b268784c38c62feb22", "6eac5c93072d8e8513f750935e46da1b", "d4482d1ca78dce0f",
    "4de3b35c3fc039245bd1fb7d", "835bb4f15d743e350e728414abb8644fd6ccb86947c5e10590210a4f"],
  ["7c77d6e813bed5ac98baa417477a2e7d", "1a8c98dcd73d38393b2bf1569deefc19", "65d2017990d62528",
    "8b0a79306c9ce7ed99dae4f87f8dd61636",
    "02083e3979da014812f59f11d52630da30137327d10649b0aa6e1c181db617d7f2"],
  ["5fff20cafab119ca2fc73549e20f5b0d", "dde59b97d722156d4d9aff2bc7559826", "54b9f04e6a09189a",
    "1bda122bce8a8dbaf1877d962b8592dd2d56",
    "2ec47b2c4954a489afc7ba4897edcdae8cc33b60450599bd02c96382902aef7f832a"],
  ["a4a4782bcffd3ec5e7ef6d8c34a56123", "b781fcf2f75fa5a8de97a9ca48e522ec", "899a175897561d7e",
    "6cf36720872b8513f6eab1a8a44438d5ef11",
    "0de18fd0fdd91e7af19f1d8ee8733938b1e8e7f6d2231618102fdb7fe55ff1991700"],
  ["8395fcf1e95bebd697bd010bc766aac3", "22e7add93cfc6393c57ec0b3c17d6b44", "126735fcc320d25a",
    "ca40d7446e545ffaed3bd12a740a659ffbbb3ceab7",
    "cb8920f87a6c75cff39627b56e3ed197c552d295a7cfc46afc253b4652b1af3795b124ab6e"],
].map(([key, nonce, aad, message, sealed], i) => ({
  id: `paper-${i + 1}`,
  key,
  nonce,
  aad,
  message,
  ciphertext: sealed.slice(0, -32),
  tag: sealed.slice(-32),
}));

/** The 16-byte nonce N that starts the counter at `counter`, which is E(E(0) ^ N ^ 2 E(0)). */
function nonceForCounter(key, counter) {
  const aes = (direction, block) => BigInt(`0x${opensslAes(direction, "ecb", key, "", block)}`);
  const L = aes("encrypt", "00".repeat(16));
  const doubled = (L << 1n) ^ (L >> 127n ? (1n << 128n) | 0x87n : 0n);
  return be(aes("decrypt", counter) ^ L ^ doubled, 16);
}

function inputs(random) {
  // The lengths of the nonce, the header, the message and the tag.
  // prettier-ignore
  const shapes = [
    [12, 0, 0, 16], [0, 0, 1, 16], [1, 1, 15, 8], [15, 15, 16, 4], [16, 16, 17, 12], [17, 17, 31, 15],
    [33, 32, 32, 1], [12, 0, 33, 3], [12, 33, 0, 8], [8, 1025, 5, 16], [8, 4097, 5, 16], [13, 5, 145, 16],
  ];
  const shaped = inputsOfShapes(random, [16, 24, 32], shapes);
  // The counter is the whole block, where hardware and other modes carry through only 32 or 64 bits.
  const carries = [4, 8, 16].map((length) => {
    const key = random(16);
    const nonce = nonceForCounter(key, `${random(16 - length)}${"ff".repeat(length - 1)}fe`);
    return { id: `carry${8 * length}`, key, nonce, aad: "", message: random(49), tagLength: 16 };
  });
  return [...shaped, ...carries];
}

export default [
  aeadFile({
    algorithm: "aes-eax",
    oracle: nettleEax,
    sources: [{ ids: "paper", name: "Bellare, Rogaway and Wagner, The EAX mode of operation, test vectors" }],
    published,
    inputs,
  }),
];
