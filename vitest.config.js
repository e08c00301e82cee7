import os from "node:os";
import { defineConfig } from "vitest/config";

// The first run on XS compiles the engine. The SDK also starts tsc once for each module of the library.
const timeout = process.env.MODDABLE ? 1_200_000 : 300_000;

const unset = ["MODDABLE", "IDF_PATH", "MOTECRYPT_VECTORS"].filter((name) => !process.env[name]);
if (unset.length > 0) console.warn(`Not set, so the tests that need them are skipped: ${unset.join(", ")}`);

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // The default leaves a core idle, and many tests mostly wait for a server or a child.
    maxWorkers: os.availableParallelism() + 1,
    testTimeout: timeout,
    hookTimeout: timeout,
    // Node itself loads the built library, as it does for users, so that there is one copy of each module.
    server: { deps: { external: [/\/dist\//] } },
  },
});
