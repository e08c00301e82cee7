import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // The first run on XS or under the SDK compiles the engine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Node itself loads the built library, as it does for users, so that there is one copy of each module.
    server: { deps: { external: [/\/dist\//] } },
  },
});
