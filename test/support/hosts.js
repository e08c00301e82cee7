// Which hosts of `motecrypt run` can be tested here.
import { skipsRv32 } from "./rv32.js";

/** Tests of `--on sdk` need the user's own Moddable SDK. */
export const hasSdk = Boolean(process.env.MODDABLE);

export const HOSTS = ["xs", "node", "rv32", "sdk"];

export const skipsOn = (host) => (host === "rv32" && skipsRv32) || (host === "sdk" && !hasSdk);
