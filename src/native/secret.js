import { StateError } from "../core/errors.js";

export class Secret @ "mote_xs_destructor" {
  constructor(length) @ "mote_xs_construct";
  fail(message) {
    throw new StateError(message);
  }
}

export function destroy(secret) @ "mote_op_destroy";
export function assertOpen(secret) @ "mote_op_assertOpen";
export function clone(target, source) @ "mote_op_clone";
export function lengthOf(bytes, name) @ "mote_op_lengthOf";
