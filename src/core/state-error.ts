/** The object is closed or finished, or its methods were called in the wrong order. */
export class StateError extends Error {}

// Defined, not assigned: under preloading, Error.prototype is frozen and an assignment to `name` throws.
Object.defineProperty(StateError.prototype, "name", { value: "StateError" });
