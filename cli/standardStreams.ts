import { fstatSync, writeFileSync } from "node:fs";
import { describeError } from "../core/project";

/** Output that does not arrive, as on a full disk or in a closed pipe, ends the command with one line and status 2. */
export function exitWhenOutputFails(): void {
  process.stderr.on("error", () => process.exit(2));
  process.stdout.on("error", (error) => {
    process.stderr.write(`madxw: Cannot write the output: ${describeError(error)}.\n`);
    process.exit(2);
  });
  if (!isFile(1)) return;
  // When the disk takes only a part of a text, Node's own stream drops the rest and reports nothing.
  process.stdout._write = (chunk: Uint8Array, _, done) => {
    try {
      writeFileSync(1, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

function isFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}
