// The streams of ECB, CBC and XTS, which hold bytes back until they know that the message goes on.
import type { Bytes } from "../core/types.js";
import { copy, resultOf } from "../native/range.js";
import { destroy, Secret } from "../native/secret.js";
import type { Steps } from "./stream.js";

export interface BlockSteps extends Pick<Steps, "start"> {
  /** The most that `heldBack` returns. */
  readonly capacity: number;
  /** How many of a message's first `length` bytes must wait. It throws if a message cannot be so long. */
  heldBack(length: number): number;
  /** Passes its arguments on to the mode's native operation. */
  blocks(
    register: Secret,
    part: Bytes,
    out: Uint8Array | undefined,
    held: Secret,
    before: number,
    after: number,
  ): Uint8Array;
  /** Transforms what was held back, as a whole message that starts from `register`. */
  last(register: Secret, rest: Secret, out: Uint8Array | undefined): Uint8Array;
}

export function holdingBack(mode: BlockSteps): Steps {
  const held = new Secret();
  const rest = new Secret();
  return {
    ...mode,
    update(register, part, out, position, end) {
      const after = mode.heldBack(end);
      return mode.blocks(register, part, out, resultOf(held, mode.capacity), mode.heldBack(position), after);
    },
    finish(register, out, position) {
      const length = mode.heldBack(position);
      copy(resultOf(rest, length), 0, resultOf(held, mode.capacity), 0, length);
      return mode.last(register, rest, out);
    },
    wipe() {
      destroy(held, rest);
    },
  };
}
