import type { Out, Result } from "./secret.js";

export function fillRandom<O extends Out>(length: number, out: O): Result<O>;
