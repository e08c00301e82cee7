import { Failure } from "../failure.js";

/** The store is down, slow, or unfit. A write that was under way may have happened, so its packet may be lost. */
export class StoreError extends Failure {
  override readonly name = "StoreError";
}

/** Too many calls are waiting. This one did nothing, and may be made again. */
export class QueueFullError extends Error {
  override readonly name = "QueueFullError";
}

export function messageOf(error: unknown): string {
  // A host with several addresses fails with a list of errors, and no message.
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
