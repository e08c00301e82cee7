/** The store is down, slow, or unfit. A write that was under way may have happened, so its packet may be lost. */
export class StoreError extends Error {
  override readonly name = "StoreError";
}

/** Too many calls are waiting. This one did nothing, and may be made again. */
export class QueueFullError extends Error {
  override readonly name = "QueueFullError";
}
