import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// No parser but XS's reads `@ "c_function"`. Each one becomes an empty body, on the same line.
const xsHostSyntax = {
  preprocess: (text) => [text.replace(/ @ "\w+";/g, " {}").replace(/ @ "\w+"/g, "")],
  postprocess: (messages) => messages.flat(),
};

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { trace: "readonly" } },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }] },
  },
  { files: ["examples/**/*.ts"], extends: [typescript.configs.strict] },
  {
    files: ["{test,tools,examples,bench}/**/*.{js,mjs}", "*.js"],
    languageOptions: { globals: globals.node },
  },
  {
    files: [
      "src/native/*.js",
      "native/**/*.js",
      "hosttest/board/board.js",
      "examples/sensor/sleep.js",
      "test/trust/probe/xs/probe.js",
      "test/trust/valgrind/marks.js",
    ],
    processor: xsHostSyntax,
    rules: { "no-unused-vars": ["error", { args: "none" }] },
  },
);
