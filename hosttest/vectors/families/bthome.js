import { openAdvertisement, sealAdvertisement } from "motecrypt/protocol/bthome";
import { expectBytes, expectRefused, expectSame } from "../expect.js";

function checkAdvertisement(testCase) {
  const key = testCase.bytes("key");
  const macAddress = testCase.bytes("macAddress");
  const serviceData = testCase.bytes("serviceData");
  const counter = testCase.value("counter", "number");
  const payload = testCase.bytes("payload");
  const options = { triggerBased: testCase.value("triggerBased", "boolean") };
  const open = (last) => openAdvertisement(key, macAddress, serviceData, last);
  if (!testCase.valid) return expectRefused("the advertisement", () => open(null));

  const opened = open(counter ? counter - 1 : null);
  expectSame("counter", opened.counter, counter);
  expectBytes("payload", opened.payload, payload);
  expectRefused("a replay", () => open(counter));
  expectBytes(
    "sealAdvertisement",
    sealAdvertisement(key, macAddress, payload, counter, options),
    serviceData,
  );
}

export default Object.freeze({ bthome: checkAdvertisement });
