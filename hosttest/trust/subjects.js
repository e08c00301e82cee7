// Every public class and function that is not asynchronous. test/trust/hostile.test.js checks that none is missing.
import { FUNCTIONS, KEYED } from "./subjects/algorithms.js";
import { PACKETS, SHARED_STORES } from "./subjects/packets.js";
import { PROTOCOLS } from "./subjects/protocols.js";

export const UNSHARED_SUBJECTS = [...KEYED, ...FUNCTIONS, ...PACKETS, ...PROTOCOLS];
export const SUBJECTS = [...UNSHARED_SUBJECTS, ...SHARED_STORES];
