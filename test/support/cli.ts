import { spawnSync } from "node:child_process";
import { madxwPath } from "./paths";

/** Runs the built command line. */
export function madxw(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [madxwPath, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    ...options,
  });
  return { status, stdout, stderr };
}
