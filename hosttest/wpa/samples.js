import { fromHex } from "motecrypt/core/bytes";
import { wrapKeyData } from "motecrypt/protocol/wpa";
import { seq } from "../contract/harness.js";

export const key = () => seq(16, 0x40);
export const rsne = () => fromHex("30140100000fac040100000fac040100000fac020000");

/** `rest` is what follows Sequence Control. */
export const header = (frameControl, rest = "", receiver = "020000000001") =>
  fromHex(`${frameControl}2c00${receiver}0200000000020200000000031230${rest}`);
export const groupHeader = (frameControl = "c000", rest = "") => header(frameControl, rest, "ffffffffffff");

export const groupKeys = () => ({ gtk: seq(16, 1), gtkKeyId: 1, igtk: seq(16, 2), igtkKeyId: 4, ipn: 9 });

export const message3 = (descriptorVersion = 2) => ({
  descriptorVersion,
  keyType: "pairwise",
  install: true,
  keyAck: true,
  secure: true,
  encryptedKeyData: true,
  replayCounter: 5,
  keyNonce: seq(32),
  keyData: wrapKeyData(key(), { gtk: seq(16, 1), gtkKeyId: 1 }),
});

export const fromAuthenticator = (descriptorVersion = 2) => ({
  descriptorVersion,
  sender: "authenticator",
  lastReplayCounter: 4,
});
