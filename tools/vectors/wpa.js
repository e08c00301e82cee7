// What the two families of WPA2 share. Bytes are hex strings.
export const IEEE = { ids: "ieee", name: "IEEE 802.11-2016, annex J" };
export const LIBRARY = "OpenSSL, under the generator's own framing";

/** Whether a case agrees with every field of `made` that it has. */
export const isAsMade = (testCase, made) =>
  Object.entries(made).every(([name, value]) => !(name in testCase) || testCase[name] === value);
