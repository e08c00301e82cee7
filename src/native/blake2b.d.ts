import type { StartBlake2 } from "./blake2.js";

export const startBlake2b: StartBlake2;
