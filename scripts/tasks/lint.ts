// Every static check, on TypeScript and on Python.
import { run } from "../setup/programs";
import { ensureTestPython, venvPython } from "../setup/python";

export function task(): void {
  ensureTestPython();
  run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "."]);
  run(process.execPath, ["node_modules/eslint/bin/eslint.js", "--max-warnings=0", "."]);
  run(process.execPath, ["node_modules/prettier/bin/prettier.cjs", "--check", "--log-level=warn", "."]);
  run(venvPython, ["-m", "ruff", "check"]);
  run(venvPython, ["-m", "ruff", "format", "--check"]);
  run(venvPython, ["-m", "mypy"]);
}
