export { StateError } from "./state-error.js";

/** What was received is not authentic. It never says why. */
export class AuthenticationError extends Error {
  constructor(message = "not authentic") {
    super(message);
  }
}

Object.defineProperty(AuthenticationError.prototype, "name", { value: "AuthenticationError" });
