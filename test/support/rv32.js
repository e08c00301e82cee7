import { checkRv32Tools } from "../../dist/node/build/rv32.js";

/** Why `--on rv32` cannot run here, or undefined if it can. */
export const whyNoRv32 = await checkRv32Tools().catch((error) => error.message);

/** Without the tools, tests of rv32 are skipped. With MOTECRYPT_REQUIRE_RV32 set, they run and fail. */
export const skipsRv32 = whyNoRv32 !== undefined && !process.env.MOTECRYPT_REQUIRE_RV32;
