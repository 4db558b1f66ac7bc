import { bundle } from "../build";

/** With `--debug` the bundles stay readable and get source maps. */
export function task(args: string[]): Promise<void> {
  return bundle(args.includes("--debug"));
}
