import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig(
  globalIgnores([".*", "static/vendor", "tests/browser/field/released", "tests/fixtures"]),
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      "array-callback-return": "error",
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-self-compare": "error",
      "no-shadow": "error",
      "no-template-curly-in-string": "error",
      "no-throw-literal": "error",
      "no-unmodified-loop-condition": "error",
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Users' text must stay text.",
        })),
        ...["toReversed", "toSorted", "toSpliced", "with"].map((property) => ({
          property,
          message: "The oldest Chrome that we support lacks this.",
        })),
      ],
    },
  },
  {
    files: ["static/**", "tests/browser/**"],
    // The scoring also runs under Node, so it may use nothing of the browser's.
    ignores: ["static/field/scoring/**", "static/field/service-worker.js"],
    languageOptions: { globals: { ...globals.browser, L: "readonly" } },
  },
  {
    files: ["static/field/service-worker.js"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.serviceworker, RELEASE: "readonly" },
    },
  },
  {
    files: ["static/shared/old-browser.js"],
    languageOptions: { ecmaVersion: 3, sourceType: "script" },
    rules: { "no-var": "off" },
  },
  { files: ["tests/field_scoring/**"], languageOptions: { globals: globals.nodeBuiltin } },
);
