import { ascii, expand, randomInput } from "../inputs.js";
import { macFile } from "../mac-file.js";
import { opensslHmac } from "../oracles.js";

const LONG_KEY_TEXT = ascii("Test Using Larger Than Block-Size Key - Hash Key First");

/** `tags` answer the RFC's cases 1, 2 and 6, whose keys differ in length from one hash to another. */
function hmacFile(hash, blockSize, rfc, [shortKey, longKey], tags) {
  const inputs = [
    [1, "0b".repeat(shortKey), ascii("Hi There")],
    [2, ascii("Jefe"), ascii("what do ya want for nothing?")],
    [6, "aa".repeat(longKey), LONG_KEY_TEXT],
  ];
  return macFile({
    algorithm: `hmac-${hash}`,
    library: "OpenSSL",
    compute: (testCase) => opensslHmac(hash, testCase.key, expand(testCase)),
    sources: [{ ids: `rfc${rfc}`, name: `RFC ${rfc}` }],
    published: inputs.map(([number, key, message], i) => ({
      id: `rfc${rfc}-${number}`,
      key,
      message,
      tag: tags[i],
    })),
    generated: (random) =>
      [
        [0, 0],
        [blockSize, 1000],
        [blockSize + 1, blockSize - blockSize / 8],
        [16, 32, 12],
      ].map(([keyLength, length, tagLength]) => ({
        id: `key${keyLength}-len${length}`,
        key: random(keyLength),
        ...randomInput(random, length),
        tagLength,
      })),
  });
}

// prettier-ignore
export default [
  hmacFile("md5", 64, 2202, [16, 80], [
    "9294727a3638bb1c13f48ef8158bfc9d", "750c783e6ab0b503eaa86e310a5db738", "6b1ab7fe4bd7bf8f0b62e6ce61b9d0cd",
  ]),
  hmacFile("sha1", 64, 2202, [20, 80], [
    "b617318655057264e28bc0b6fb378c8ef146be00",
    "effcdf6ae5eb2fa2d27416d5f184df9c259a7c79",
    "aa4ae5e15272d00e95705637ce8a3b55ed402112",
  ]),
  hmacFile("sha256", 64, 4231, [20, 131], [
    "b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7",
    "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
    "60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54",
  ]),
  hmacFile("sha384", 128, 4231, [20, 131], [
    "afd03944d84895626b0825f4ab46907f15f9dadbe4101ec682aa034c7cebc59cfaea9ea9076ede7f4af152e8b2fa9cb6",
    "af45d2e376484031617f78d2b58a6b1b9c7ef464f5a01b47e42ec3736322445e8e2240ca5e69e2c78b3239ecfab21649",
    "4ece084485813e9088d2c63a041bc5b44f9ef1012a2b588f3cd11f05033ac4c60c2ef6ab4030fe8296248df163f44952",
  ]),
  hmacFile("sha512", 128, 4231, [20, 131], [
    "87aa7cdea5ef619d4ff0b4241a1d6cb02379f4e2ce4ec2787ad0b30545e17cde" +
      "daa833b7d6b8a702038b274eaea3f4e4be9d914eeb61f1702e696c203a126854",
    "164b7a7bfcf819e2e395fbe73b56e0a387bd64222e831fd610270cd7ea250554" +
      "9758bf75c05a994a6d034f65f8f0e6fdcaeab1a34d4a6b4b636e070a38bce737",
    "80b24263c7c1a3ebb71493c1dd7be8b49b46d1f41b4aeec1121b013783f8f352" +
      "6b56d037e05f2598bd0fd2215d6a1e5295e64f73f63f0aec8b915a985d786598",
  ]),
];
