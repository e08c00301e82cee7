/** What was received is not authentic. It never says why. */
export class AuthenticationError extends Error {
  constructor(message = "not authentic") {
    super(message);
  }
}

/** The object is closed or finished, or its methods were called in the wrong order. */
export class StateError extends Error {}

// Defined, not assigned: under preloading, Error.prototype is frozen and an assignment to `name` throws.
Object.defineProperty(AuthenticationError.prototype, "name", { value: "AuthenticationError" });
Object.defineProperty(StateError.prototype, "name", { value: "StateError" });
