import { createCipheriv } from "node:crypto";
import { ALTERED, GENERATED, altered, bytes } from "../inputs.js";

const PUBLISHED = {
  id: "bthome.io",
  key: "231d39c1d7cc1ab1aee224cd096db932",
  macAddress: "5448e68f80a5",
  counter: 1122867,
  triggerBased: false,
  payload: "02ca0903bf13",
  serviceData: "d2fc41e445f3c9962b332211006c7c4519",
};

function serviceDataOf({ key, macAddress, counter, triggerBased, payload }) {
  const start = bytes(triggerBased ? "d2fc45" : "d2fc41");
  const count = Buffer.alloc(4);
  count.writeUInt32LE(counter);
  const nonce = Buffer.concat([bytes(macAddress), start, count]);
  const ccm = createCipheriv("aes-128-ccm", bytes(key), nonce, { authTagLength: 4 });
  return Buffer.concat([start, ccm.update(bytes(payload)), ccm.final(), count, ccm.getAuthTag()]).toString(
    "hex",
  );
}

function generated(random, counter, length, triggerBased) {
  const fields = { key: random(16), macAddress: random(6), counter, triggerBased, payload: random(length) };
  return { id: `generated-len${length}`, ...fields, serviceData: serviceDataOf(fields) };
}

export default [
  {
    algorithm: "bthome",
    library: "OpenSSL",
    sources: [{ ids: "bthome.io", name: "The example of encryption at bthome.io" }, GENERATED, ALTERED],
    cases: (random) => [
      PUBLISHED,
      generated(random, 0, 2, true),
      generated(random, 0xffffffff, 15, false),
      altered(PUBLISHED, "macAddress"),
    ],
    accepts: (testCase) => serviceDataOf(testCase) === testCase.serviceData,
  },
];
