// What is timed. Keys, nonces, headers and messages are all the first bytes of one pattern, as in nettle.c.
import { createCipheriv, createHmac, createSecretKey } from "node:crypto";
import { cmac } from "@noble/ciphers/aes.js";
import { Ccm, ChaCha20Poly1305, Cmac, Eax, Gcm, Hmac, Poly1305Aes, sha256, Umac } from "../../dist/index.js";

export const pattern = (length) => new Uint8Array(length).map((_, i) => i % 251);

const [header, nonce, key, longKey] = [8, 12, 16, 32].map(pattern);

// In each of ours, `call(message, out)` gives the function to time, and `feeder()` one that streams a part.

function mac(keyed) {
  return {
    resultLength: () => keyed.tagLength,
    call: (message, out) => () => keyed.sign(message, out),
    feeder() {
      const stream = keyed.start();
      return (part) => stream.update(part);
    },
  };
}

function nonceMac(keyed, nonce) {
  return {
    resultLength: () => keyed.tagLength,
    call: (message, out) => () => keyed.sign(nonce, message, out),
    feeder() {
      const stream = keyed.start(nonce);
      return (part) => stream.update(part);
    },
  };
}

function aead(keyed, longestStreamNonce = nonce.length) {
  return {
    resultLength: (size) => size + keyed.tagLength,
    call: (message, out) => () => keyed.seal(nonce, message, header, out),
    feeder(plaintextLength) {
      const sealer = keyed.sealer(pattern(longestStreamNonce), { plaintextLength, aadLength: 0 });
      return (part) => sealer.update(part, part);
    },
  };
}

const umac = (tagLength) => nonceMac(new Umac(key, { tagLength }), pattern(8));

export const ours = {
  CMAC: mac(new Cmac(key)),
  "HMAC-SHA256": mac(new Hmac(sha256, longKey)),
  "UMAC-32": umac(4),
  "UMAC-64": umac(8),
  "UMAC-96": umac(12),
  "UMAC-128": umac(16),
  "Poly1305-AES": nonceMac(new Poly1305Aes(longKey), pattern(16)),
  EAX: aead(new Eax(key)),
  // A 12-byte nonce would end the stream at 16 MiB.
  CCM: aead(new Ccm(key), 11),
  GCM: aead(new Gcm(key)),
  "ChaCha20-Poly1305": aead(new ChaCha20Poly1305(longKey)),
};

// A peer gives a function for each ordinary way to call it, and the fastest counts. Its result stays in parts.

const formsOf = (key) => [key, createSecretKey(key)];

function nodeAead(algorithm, key) {
  const options = { authTagLength: 16 };
  return (message) => {
    const lengths = { plaintextLength: message.length };
    return formsOf(key).map((form) => () => {
      const cipher = createCipheriv(algorithm, form, nonce, options).setAAD(header, lengths);
      return [cipher.update(message), cipher.final(), cipher.getAuthTag()];
    });
  };
}

export const nodeCrypto = {
  GCM: nodeAead("aes-128-gcm", key),
  CCM: nodeAead("aes-128-ccm", key),
  "ChaCha20-Poly1305": nodeAead("chacha20-poly1305", longKey),
  "HMAC-SHA256": (message) =>
    formsOf(longKey).map((form) => () => createHmac("sha256", form).update(message).digest()),
};

export const noble = { CMAC: (message) => [() => cmac(message, key)] };
