import { Ccm } from "motecrypt/aead/ccm";
import { ChaCha20Poly1305, XChaCha20Poly1305 } from "motecrypt/aead/chacha20-poly1305";
import { Eax } from "motecrypt/aead/eax";
import { Gcm } from "motecrypt/aead/gcm";
import { Ocb } from "motecrypt/aead/ocb";
import { Siv } from "motecrypt/aead/siv";
import { AES_KEYS, bothVerdicts, eachKeyed, halves, seq } from "./bench.js";

// The last column is the nonce's length. GCM hashes one of 16 bytes, which makes its counter a secret.
const AEADS = [
  ["Ccm", AES_KEYS, Ccm, 12],
  ["ChaCha20Poly1305", [32], ChaCha20Poly1305, 12],
  ["Eax", AES_KEYS, Eax, 12],
  ["Gcm", AES_KEYS, Gcm, 12],
  ["Gcm with a long nonce", AES_KEYS, Gcm, 16],
  ["Ocb", AES_KEYS, Ocb, 12],
  ["Siv", [32, 48, 64], Siv, 12],
  ["XChaCha20Poly1305", [32], XChaCha20Poly1305, 24],
];

function use(bench, nonce, name, aead, message) {
  const aad = bench.secret(message.length);
  const sealed = bench.watch(`${name} seal`, () => aead.seal(nonce, message, aad));
  const tagStart = aead instanceof Siv ? 0 : message.length;
  bothVerdicts(bench, `${name} open`, (sealed) => aead.open(nonce, sealed, aad), sealed, tagStart, 16);

  const { ciphertext, tag } = bench.watch(`${name} sealDetached`, () =>
    aead.sealDetached(nonce, message, aad),
  );
  bothVerdicts(bench, `${name} openDetached`, (tag) => aead.openDetached(nonce, ciphertext, tag, aad), tag);
  if (aead instanceof Siv) return;

  const lengths = { plaintextLength: message.length, aadLength: aad.length };
  const fed = (stream, data) => {
    for (const part of halves(aad)) stream.aad(part);
    for (const part of halves(data)) stream.update(part);
    return stream;
  };
  bench.watch(`${name} sealer`, () => fed(aead.sealer(nonce, lengths), message).finish());
  const open = (tag) => fed(aead.unverifiedOpener(nonce, lengths), ciphertext).finish(tag);
  bothVerdicts(bench, `${name} opener`, open, tag);
}

export default function (bench) {
  for (const [name, keyLengths, Aead, nonceLength] of AEADS) {
    const subject = [name, keyLengths, (key) => new Aead(key)];
    eachKeyed(bench, [subject], (...rest) => use(bench, seq(nonceLength), ...rest));
  }
}
