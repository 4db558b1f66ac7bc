import { Option, type Command } from "commander";
import { type Expression } from "../grammars/madx";
import { encodingFault } from "../core/checks";
import { opticsAnswers } from "../core/lattice";
import {
  Estimate,
  estimatedOr,
  finalValues,
  gradeOf,
  interpretFile,
  knownOr,
  placeOf,
  typedExpression,
  type Model,
  type Unknown,
  type Value,
} from "../core/model";
import { displayPath } from "./paths";
import { tuneForShortRun } from "./shortRun";

interface Options {
  cwd?: string;
  format: string;
  approximate?: boolean;
  run?: boolean;
  madx?: string;
}

export function define(command: Command): void {
  command
    .description("Print values at the end of a job, without running MAD-X")
    .argument("<file>", "the job")
    .argument("[expressions...]", "what to compute, such as kqf or 'qf->k1*2' (default: every variable)")
    .option("--cwd <dir>", "the job's working directory (default: as in madx.json, or found from its CALLs)")
    .addOption(
      new Option("--format <format>", "the output format; in JSON an unknown value is null")
        .choices(["text", "json"])
        .default("text"),
    )
    .option("--approximate", "also print approximate values, such as the result of a MATCH solved without MAD-X")
    .option("--run", "run the job with MAD-X, to get the values that cannot be computed exactly without it")
    .option(
      "--madx <command>",
      "for --run: a madx executable, a Python with cpymad, or a command line (default: $MADX)",
    )
    // An expression may start with a minus.
    .allowUnknownOption()
    .action(async (file: string, texts: string[], options: Options) => {
      tuneForShortRun();
      const asked = texts.map((text) => [text, typedExpression(text)] as const);
      const lastRun = options.run ? [await (await import("./recordedRun")).recordedRun(file, options)] : [];
      const model = interpretFile(file, options.cwd, [...lastRun, opticsAnswers]);
      for (const { file } of model.files.values()) {
        const fault = encodingFault(file);
        if (fault && !fault.isHarmless) process.stderr.write(`madxw: ${displayPath(file.path)}: ${fault.message}\n`);
      }
      const evaluate = finalValues(model);
      const values = (asked.length ? asked : variablesOf(model)).map(
        ([text, expression]) => [text, evaluate(expression)] as const,
      );
      if (options.format === "json") process.stderr.write(troubles(values.map(([, value]) => value)));
      process.stdout.write(
        options.format === "json"
          ? asJson(values, options.approximate)
          : values.map(([text, value]) => `${text} = ${describe(value, options.approximate)}\n`).join(""),
      );
    });
}

function variablesOf(model: Model): (readonly [string, Expression])[] {
  const own = [...model.variables.values()].filter(({ origin }) => origin !== "predefined");
  return own.map(({ key }) => [key, { kind: "name", start: 0, end: key.length, text: key, key }]);
}

function asJson(values: (readonly [string, Value])[], withEstimates = false): string {
  return `${JSON.stringify(Object.fromEntries(values.map(([text, value]) => [text, (withEstimates || gradeOf(value) === "last-run" ? estimatedOr : knownOr)(value, null)])), null, 2)}\n`;
}

/** JSON has no room for reasons, and these are the ones that the user can do something about. */
function troubles(values: Value[]): string {
  const curable = values.filter(
    (value) => typeof value !== "number" && ["mistake", "missing-file", "limit"].includes(value.cause),
  );
  return [...new Set(curable.map((value) => `madxw: a value is ${describe(value)}\n`))].slice(0, 10).join("");
}

function describe(value: Value, withEstimates = false): string {
  if (typeof value === "number") return String(value);
  if (gradeOf(value) === "last-run") return `${value.likely} (from the run)`;
  const why = `${value.reason}${where(value)}`;
  if (!(value instanceof Estimate)) return `unknown: ${why}`;
  return withEstimates ? `≈ ${value.likely}: ${why}` : `unknown: ${why}; --approximate gives an approximate value`;
}

function where({ site }: Unknown): string {
  if (!site) return "";
  const { file, start } = placeOf(site);
  return ` (${displayPath(file.path)}:${file.positionAt(start).line + 1})`;
}
