import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

// Imports point down this list; folders of one storey may use each other.
const storeys = [
  ["client", "webviews", "lsp", "cli"],
  ["features", "checks", "studies"],
  ["interpreter", "lattice", "tables", "engine", "literate"],
  ["catalog", "project"],
  ["grammars"],
];
const topLevel = ["client", "webviews", "grammars"];
const transports = ["^vscode-languageserver(/.*)?$", "^vscode-languageclient", "^commander$"];
const tests = ["**/*.test.ts", "**/*.test.tsx", "test/**/*.ts"];

const importRules = storeys.flatMap((folders, storey) =>
  folders.map((folder) => {
    const above = storeys.slice(0, storey).flat();
    const forbidden = [
      ...(above.length ? [`^(\\.\\./)+(core/)?(${above.join("|")})/`] : []),
      ...(folder === "client" ? [] : ["^vscode$"]),
      ...(storey > 0 ? transports : []),
      ...(folder === "grammars" || folder === "webviews" ? ["^node:"] : []),
    ];
    const patterns = forbidden.map((regex) => ({ regex, message: "See the import rules in docs/architecture.md." }));
    return {
      files: [`${topLevel.includes(folder) ? "" : "core/"}${folder}/**/*.{ts,tsx}`],
      ignores: tests,
      rules: { "no-restricted-imports": ["error", { patterns }] },
    };
  }),
);

export default defineConfig(
  { ignores: ["dist", ".cache", ".venv"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  importRules,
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
