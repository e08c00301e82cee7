// The modes of operation and the MACs built on CBC, in other libraries. Bytes are hex strings.
import { bytes } from "./inputs.js";
import { compiledOracle, opensslAes } from "./oracles.js";

const cryptopp = compiledOracle("modes.cpp", "cryptopp");
const nettle = compiledOracle("xts.c", "nettle");

/** `mode` is one of oracles/modes.cpp. `cbc-decrypt` gives "refused" for bad padding. */
export const cryptoppMode = (mode, { cipher = "aes", key, nonce = "", message }, option = "") =>
  cryptopp([mode, cipher, key, nonce, option], bytes(message));

export const nettleXts = ({ key, nonce, message }) => nettle([key, nonce], bytes(message));

/** OpenSSL's counter is the whole block. So a narrower one starts a new message each time that it wraps. */
export function opensslCtr({ key, nonce, message, counterBytes = 16 }) {
  const fixed = nonce.slice(0, -2 * counterBytes);
  const blocksLeft = 256n ** BigInt(counterBytes) - BigInt(`0x${nonce.slice(fixed.length)}`);
  const cut = 32 * Number(blocksLeft);
  return (
    opensslAes("encrypt", "ctr", key, nonce, message.slice(0, cut)) +
    opensslAes("encrypt", "ctr", key, fixed.padEnd(32, "0"), message.slice(cut))
  );
}

/** The last block of Crypto++'s CBC. Its own CBC_MAC has no IV and no choice of padding. */
export function cryptoppCbcMac({ cipher, key, nonce, message, padding }) {
  const zeros = "00".repeat(cipher === "des" ? 8 : 16);
  // ISO/IEC 9797-1, padding method 1: an empty message becomes one block of zeros.
  const padded = padding === "zero" && message === "" ? zeros : message;
  return cryptoppMode("cbc", { cipher, key, nonce: nonce ?? zeros, message: padded }, padding).slice(
    -zeros.length,
  );
}
