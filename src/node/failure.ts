/** Something the user can put right. */
export class Failure extends Error {}

export function messageOf(error: unknown): string {
  // A host with several addresses fails with a list of errors, and no message.
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
