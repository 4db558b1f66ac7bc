// RANF, GAUSS and TGAUSS, drawn in MAD-X's order. Once MAD-X may have drawn unseen, they are unknown until a new seed.
import { textSetting, type CommandRun } from "../entities";
import type { Interpreter } from "../interpreter";
import { Unknown, type UnknownCause, type Value } from "../value";
import { Subtractive, Xorshift, type UniformSource } from "./generators";
import { uncountedDraws } from "./randomFormulas";

export interface RandomState {
  readonly step: number;
  /** 0 for the default generator, and from 1 on the streams of the other. */
  readonly chosen: number | Unknown;
  readonly lastStream: number;
  /** By `chosen`. A stream that was never chosen is absent. */
  readonly sources: readonly (UniformSource | Unknown | undefined)[];
}

export const RANDOM_AT_START: RandomState = {
  step: -1,
  chosen: 0,
  lastStream: 1,
  sources: [Subtractive.fromSeed(123456789)],
};

const STREAMS = 10;
/** TGAUSS with a tiny cut would draw for ever. */
const MAX_TRIES = 10_000;
const MAX_DRAWS = 5_000_000;
/** They draw if one of these attributes is given. */
const DRAWING_COMMANDS = new Map([
  ["correct", ["monon"]],
  ["coption", ["seed"]],
  ["track", ["quantum"]],
  ["jacobian", ["random"]],
]);
/** They compute variables that they do not name. */
const COMPUTING_COMMANDS = /^(save|save_state|show|match|fill.*|setvars.*)$/;
/** A variable that is unknown for one of these causes may hold a `:=` expression. */
const HIDING_CAUSES: UnknownCause[] = ["condition", "missing-file", "placeholder", "limit", "fragment"];

export function drawRandom(interpreter: Interpreter, name: string, cut: Value): Value {
  const { site, state } = interpreter;
  const before = currentSource(interpreter);
  if (before instanceof Unknown) return before;
  const uncertainty = site.uncertainty ?? (name === "tgauss" && cut instanceof Unknown ? cut : undefined);
  if (uncertainty) return loseCount(interpreter, "we cannot tell how many random numbers MAD-X draws here");
  const uncounted = uncountedDraws(interpreter);
  if (uncounted)
    return loseCount(interpreter, "MAD-X draws a new one each time it reads a `:=` attribute", uncounted.site);
  if (++state.draws > MAX_DRAWS)
    return loseCount(interpreter, "the job draws more random numbers than we can simulate");

  let source = before;
  const uniform = (): number => {
    const [value, next] = source.draw();
    source = next;
    return value;
  };
  const value = name === "ranf" ? uniform() : normal(uniform, name === "tgauss" ? (cut as number) : Infinity);
  if (value === undefined) return loseCount(interpreter, "the cut of TGAUSS is too small");
  setSource(interpreter, source);
  return value;
}

/** By Marsaglia's polar method, of whose two numbers MAD-X takes the first. */
function normal(uniform: () => number, cut: number): number | undefined {
  if (!(cut > 0)) return 0;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const [x, y] = [2 * uniform() - 1, 2 * uniform() - 1];
    const square = x * x + y * y;
    const value = x * Math.sqrt((-2 * Math.log(square)) / square);
    if (square <= 1 && Math.abs(value) <= cut) return value;
  }
  return undefined;
}

/** The reason completes "It is a random number, and …". */
export function loseCount(interpreter: Interpreter, reason: string, site = interpreter.site): Unknown {
  const source = currentSource(interpreter);
  if (source instanceof Unknown) return source;
  const unknown = new Unknown("random", `it is a random number, and ${reason}`, site);
  setSource(interpreter, unknown);
  return unknown;
}

export function noteUnknownRead(interpreter: Interpreter, { cause }: Unknown): void {
  if (HIDING_CAUSES.includes(cause) && (interpreter.state.hasRandomFormulas || interpreter.scope.incomplete))
    loseCount(interpreter, "an expression that we do not know may have drawn random numbers before it");
}

/** What a command does to the random numbers, apart from computing its attributes. */
export function noteDraws(interpreter: Interpreter, run: CommandRun): void {
  const { name, settings } = run;
  if (name === "option" && settings.has("rand")) chooseGenerator(interpreter, run);
  else if (name === "eoption" && settings.has("seed")) seed(interpreter, run);
  else if (
    DRAWING_COMMANDS.get(name)?.some((attribute) => settings.has(attribute)) ||
    (COMPUTING_COMMANDS.test(name) && interpreter.state.hasRandomFormulas) ||
    ((name === "run" || name === "dynap") && interpreter.state.tracksAtRandom)
  )
    loseCount(interpreter, `${name.toUpperCase()} may have drawn random numbers before it`);
  if (name === "track") interpreter.state.tracksAtRandom = settings.has("quantum");
}

function seed(interpreter: Interpreter, run: CommandRun): void {
  const { chosen } = interpreter.state.random;
  const value = interpreter.scope.commandNumber(run, "seed");
  const source = currentSource(interpreter);
  if (typeof value !== "number" || !(Math.abs(value) < 2 ** 31))
    setSource(interpreter, new Unknown("random", "it is a random number, and the seed is not known", run.site));
  else if (chosen === 0) setSource(interpreter, Subtractive.fromSeed(Math.trunc(value)));
  else if (!(source instanceof Unknown)) setSource(interpreter, source.withSeed(Math.trunc(value)));
}

function chooseGenerator(interpreter: Interpreter, run: CommandRun): void {
  const { state, scope, site } = interpreter;
  const kind = textSetting(run, "rand");
  const id = scope.commandNumber(run, "randid");
  const before = state.random;
  if (site.uncertainty || kind === undefined || typeof id !== "number") {
    const chosen = new Unknown("random", "it is a random number, and the generator is not known", site);
    state.random = { ...before, chosen, sources: new Array<Unknown>(STREAMS + 1).fill(chosen) };
  } else if (kind === "default") state.random = { ...before, chosen: 0 };
  else if (kind === "best" || kind === "xorshift1024star") {
    const chosen = id >= 1 ? ((Math.trunc(id) - 1) % STREAMS) + 1 : before.lastStream;
    const sources = [...before.sources];
    sources[chosen] ??= scope.staleSince(-1) ?? Xorshift.ofStream(chosen);
    state.random = { ...before, chosen, lastStream: chosen, sources };
  }
}

function currentSource({ state, scope }: Interpreter): UniformSource | Unknown {
  const { chosen, sources, step } = state.random;
  return chosen instanceof Unknown ? chosen : (scope.staleSince(step) ?? sources[chosen]!);
}

function setSource({ state, scope, now }: Interpreter, source: UniformSource | Unknown): void {
  const { chosen, lastStream, sources, step } = state.random;
  if (chosen instanceof Unknown) return;
  const stale = scope.staleSince(step);
  const all = stale ? sources.map(() => stale) : sources;
  state.random = { step: now, chosen, lastStream, sources: all.with(chosen, source) };
}
