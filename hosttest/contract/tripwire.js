// Makes a user's cipher or hash misbehave at a chosen step.

/** An error of the user's own, which the library must pass on. */
export class Planned extends Error {}

export function throwPlanned() {
  throw new Planned();
}

export class Tripwire {
  #left = -1;
  #action;

  /** For the cipher or hash to call ahead of each step. */
  step = () => {
    if (this.#left-- === 0) this.#action();
  };

  /** `action` happens once, when so many steps have passed. */
  arm(steps, action = throwPlanned) {
    this.#left = steps;
    this.#action = action;
  }

  disarm() {
    this.#left = -1;
  }

  /** How many steps `call` takes if it is left alone. */
  stepsOf(call) {
    this.disarm();
    call();
    return -1 - this.#left;
  }
}
