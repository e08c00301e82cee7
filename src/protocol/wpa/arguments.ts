// Checks of the caller's own arguments. They come before any look at a frame, so that a frame cannot hide a mistake.

/** Every key here is for AES-128. A longer one belongs to a suite whose frames differ. */
export const KEY_LENGTH = 16;

export function checkObject<Fields extends object>(fields: Fields, name: string): Fields {
  const given: unknown = fields;
  if (typeof given !== "object" || given === null) throw new TypeError(`${name} must be an object`);
  return fields;
}

export function checkChoice<Choice>(value: Choice, name: string, first: Choice, second: Choice): Choice {
  if (value === first || value === second) return value;
  const Problem = typeof value === typeof first ? RangeError : TypeError;
  throw new Problem(`${name} must be ${String(first)} or ${String(second)}`);
}
