// The import rule of docs/architecture.md, for ESLint.
import { posix, relative, sep } from "node:path";

/** A folder may import only those that stand after it. */
export const FOLDERS = [
  "client",
  "webviews",
  "cli",
  "server/lsp",
  "server/dap",
  "server/workers",
  "server/features",
  "protocol",
  "runner/studies",
  "runner/executors",
  "runner/madx",
  "runner/files",
  "core/checks",
  "core/literate",
  "core/lattice",
  "core/tableView",
  "core/plots",
  "core/tables",
  "core/model",
  "core/optics",
  "core/numerics",
  "core/project",
  "core/catalog",
  "grammars/markdown",
  "grammars/python",
  "grammars/tfs",
  "grammars/madx",
  "grammars",
];

export function folderOf(path) {
  return FOLDERS.find((folder) => path === folder || path.startsWith(`${folder}/`));
}

export const folderRule = {
  meta: {
    type: "problem",
    messages: {
      upward: "{{from}} must not import {{to}}. See the order of the folders in docs/architecture.md.",
      inside: "Import {{to}} through its index.ts.",
      ownEntry: "Inside {{to}}, import the file itself and not index.ts.",
    },
  },
  create(context) {
    const file = relative(context.cwd, context.filename).replaceAll(sep, "/");
    const from = folderOf(file);
    const check = ({ source }) => {
      if (!from || typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const target = posix.join(posix.dirname(file), source.value).replace(/\/(index)?$/, "");
      const to = folderOf(target);
      if (!to) return;
      const report = (messageId) => context.report({ node: source, messageId, data: { from, to } });
      if (to === from) {
        if (target === to) report("ownEntry");
      } else if (FOLDERS.indexOf(to) < FOLDERS.indexOf(from)) report("upward");
      else if (target !== to) report("inside");
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
