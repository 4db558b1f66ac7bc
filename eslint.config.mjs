import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { folderRule, FOLDERS } from "./scripts/lint/folders.mjs";

const tests = ["**/*.test.ts", "**/*.test.tsx", "test/**/*.ts"];

/** The packages that only some folders may import. */
const packages = [
  { regex: "^vscode$|^vscode-languageclient", folders: /^client/ },
  { regex: "^vscode-languageserver(/.*)?$", folders: /^server\/lsp/ },
  { regex: "^@vscode/debugadapter", folders: /^server\/dap/ },
  { regex: "^commander$", folders: /^cli$/ },
  { regex: "^node:", folders: /^(client|cli|server\/(lsp|dap|workers)|runner\/.*)$/ },
];

const packageRules = FOLDERS.map((folder) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  ignores: tests,
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: packages
          .filter(({ folders }) => !folders.test(folder))
          .map(({ regex }) => ({ regex, message: "See the import rules in docs/architecture.md." })),
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", ".cache", ".venv"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error", "no-nested-ternary": "error" },
  },
  {
    files: ["**/*.{ts,tsx,mts}"],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { workbench: { rules: { folders: folderRule } } },
    rules: {
      "workbench/folders": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  packageRules,
  {
    files: ["client/*/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "CallExpression[callee.property.name=/^show(Error|Warning|Information)Message$/]:not(:has(Property[key.name=modal]))",
          message: "Use client/notifications.ts, which keeps a user's text from becoming a link.",
        },
      ],
    },
  },
);
