#!/usr/bin/env node
import { CommanderError } from "commander";
import { describeError } from "../core/project";
import { createProgram } from "./program";
import { exitWhenOutputFails } from "./standardStreams";

exitWhenOutputFails();
createProgram(process.argv[2])
  .then((program) => program.parseAsync())
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) process.stderr.write(`madxw: ${describeError(error)}\n`);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  });
