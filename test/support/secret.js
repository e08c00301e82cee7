import { copy } from "../../dist/native/range.js";
import { Secret } from "../../dist/native/secret.js";

export function secretOf(content) {
  const secret = new Secret(content.length);
  copy(secret, 0, content, 0, content.length);
  return secret;
}
