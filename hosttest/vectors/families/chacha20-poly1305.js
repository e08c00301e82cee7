import { ChaCha20Poly1305, XChaCha20Poly1305 } from "motecrypt/aead/chacha20-poly1305";
import { checkAead } from "../check-aead.js";

export default Object.freeze({
  "chacha20-poly1305": (testCase) => checkAead(testCase, (key) => new ChaCha20Poly1305(key)),
  "xchacha20-poly1305": (testCase) => checkAead(testCase, (key) => new XChaCha20Poly1305(key)),
});
