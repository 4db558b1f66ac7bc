// Under Wine, Node cannot make its standard streams from Unix pipes. This runs Node again, on Windows pipes.
import { spawn } from "node:child_process";
import { createReadStream, writeFileSync } from "node:fs";

// Node's streams look at these two, which would try to open them.
for (const name of ["stdout", "stderr"]) Object.defineProperty(process, name, { value: undefined });

const child = spawn(process.execPath, process.argv.slice(2));
const endInput = () => child.stdin.end();
createReadStream("", { fd: 0 })
  .on("data", (bytes) => child.stdin.write(bytes))
  .on("end", endInput)
  .on("error", endInput);
child.stdin.on("error", () => undefined);
child.stdout.on("data", (bytes) => writeFileSync(1, bytes));
child.stderr.on("data", (bytes) => writeFileSync(2, bytes));
child.on("close", (status) => process.exit(status));
