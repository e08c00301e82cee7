// Independent AEADs behind one interface, over byte arrays:
//   seal({key, nonce, aad, tagLength}, plaintext) gives the ciphertext, then the tag;
//   open({key, nonce, aad, tagLength}, sealed) gives the plaintext, or undefined for a forgery.
import { createCipheriv, createDecipheriv } from "node:crypto";
import { bytes } from "./inputs.js";
import { compiledOracle } from "./oracles.js";

function openssl(nameFor) {
  const start = (create, { key, nonce, aad, tagLength }) =>
    create(nameFor(key), key, nonce, { authTagLength: tagLength }).setAAD(aad);
  return {
    library: "OpenSSL",
    seal(parameters, plaintext) {
      const cipher = start(createCipheriv, parameters);
      return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
    },
    open(parameters, sealed) {
      const end = sealed.length - parameters.tagLength;
      const cipher = start(createDecipheriv, parameters).setAuthTag(sealed.subarray(end));
      const head = cipher.update(sealed.subarray(0, end));
      try {
        return Buffer.concat([head, cipher.final()]);
      } catch {
        return undefined;
      }
    },
  };
}

/** It takes nonces of at most 128 bytes. */
export const opensslGcm = openssl((key) => `aes-${8 * key.length}-gcm`);
export const opensslOcb = openssl((key) => `aes-${8 * key.length}-ocb`);
export const opensslChaCha20Poly1305 = openssl(() => "chacha20-poly1305");

const sodium = compiledOracle("chacha20-poly1305.c", "sodium");

function askSodium(action, { key, nonce, aad }, data) {
  const answer = sodium(
    [action, ...[key, nonce, aad].map((each) => Buffer.from(each).toString("hex"))],
    data,
  );
  return answer === "forged" ? undefined : bytes(answer);
}

/** A 24-byte nonce makes it XChaCha20-Poly1305. */
export const sodiumChaCha20Poly1305 = {
  library: "libsodium",
  seal: (parameters, plaintext) => askSodium("seal", parameters, plaintext),
  open: (parameters, sealed) => askSodium("open", parameters, sealed),
};
