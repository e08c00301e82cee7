import { createCipheriv, createDecipheriv } from "node:crypto";

/** One of node:crypto's ECB ciphers as a BlockCipher. */
function nodeCipher(name, blockSize, key) {
  const encryptor = createCipheriv(name, key, null).setAutoPadding(false);
  const decryptor = createDecipheriv(name, key, null).setAutoPadding(false);
  return {
    blockSize,
    encryptBlock: (block, out) => out.set(encryptor.update(block)),
    decryptBlock: (block, out) => out.set(decryptor.update(block)),
  };
}

export const nodeAes = (key) => nodeCipher(`aes-${8 * key.length}-ecb`, 16, key);
export const nodeCamellia = (key) => nodeCipher(`camellia-${8 * key.length}-ecb`, 16, key);
export const nodeTripleDes = (key) => nodeCipher("des-ede3-ecb", 8, key);
// OpenSSL 3 has no single DES by default, but it is triple DES with three equal keys.
export const nodeDes = (key) => nodeTripleDes(Buffer.concat([key, key, key]));
