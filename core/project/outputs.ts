// The one guard for every file that a command or the editor writes for the user.
import { isFile, isSameFile, writeAtomically } from "./files";
import { UserError } from "./userError";

/** The input that is the same file as `output`, whatever links and letter cases lead to them. */
export function inputAt(output: string, inputs: Iterable<string>): string | undefined {
  // Writing to a device, such as the terminal, destroys nothing.
  return isFile(output) ? [...inputs].find((input) => isSameFile(input, output)) : undefined;
}

/** Throws a UserError if writing `output` would destroy one of the inputs. */
export function guardOutput(output: string, inputs: Iterable<string>): void {
  const input = inputAt(output, inputs);
  if (input === undefined) return;
  const what = input === output ? "one of the input files" : `the input file ${input}`;
  throw new UserError(`Cannot write ${output}: it is ${what}. Choose another name for the output.`);
}

export function writeOutput(output: string, content: string | Uint8Array, inputs: Iterable<string>): void {
  guardOutput(output, inputs);
  writeAtomically(output, content);
}
