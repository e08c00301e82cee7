import { checkRv32Tools } from "../../dist/node/build/rv32.js";
import { skipsFor } from "./tools.js";

/** Why `--on rv32` cannot run here, or undefined if it can. */
export const whyNoRv32 = await checkRv32Tools().catch((error) => error.message);

export const skipsRv32 = skipsFor(whyNoRv32);
