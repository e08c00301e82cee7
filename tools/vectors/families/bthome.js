import { opensslCcm } from "../aead-oracles.js";
import { ALTERED, GENERATED, altered, bytes, le } from "../inputs.js";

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
  const [start, count] = [triggerBased ? "d2fc45" : "d2fc41", le(counter, 4)];
  const parameters = {
    key: bytes(key),
    nonce: bytes(macAddress + start + count),
    aad: bytes(""),
    tagLength: 4,
  };
  const sealed = opensslCcm.seal(parameters, bytes(payload)).toString("hex");
  return start + sealed.slice(0, -8) + count + sealed.slice(-8);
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
