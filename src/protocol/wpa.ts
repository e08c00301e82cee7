// WPA2's keys and protected frames. Section numbers in wpa/ are those of IEEE 802.11-2016.
export { openBip, readUnverifiedMme, sealBip, type BipFrame, type Mme } from "./wpa/bip.js";
export { openCcmp, readUnverifiedCcmpHeader, sealCcmp, type CcmpFrame, type CcmpHeader } from "./wpa/ccmp.js";
export type { DescriptorVersion, EapolKey, EapolKeyFields } from "./wpa/eapol-format.js";
export {
  openEapolKey,
  readUnverifiedEapolKey,
  verifyEapolMic,
  writeEapolKey,
  type EapolKeyExpectations,
} from "./wpa/eapol-key.js";
export { readKeyData, unwrapKeyData, type KeyData, type KeyDataElements } from "./wpa/key-data-reader.js";
export { wrapKeyData, type KeyDataFields } from "./wpa/key-data-writer.js";
export { derivePmk } from "./wpa/pmk.js";
export { kdfSha256, prfSha1 } from "./wpa/prf.js";
export { derivePtk, type Ptk, type PtkInputs } from "./wpa/ptk.js";
