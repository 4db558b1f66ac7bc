// The errors that the nodes of an expanded sequence carry. The next USE makes new nodes, which have none.
import { asOf, type CommandRun, type Use, type Version } from "../entities";
import type { Scope } from "../scope";
import { calculate, Unknown, type Value } from "../value";

const ORDERS = 21;

/** The columns of MAD-X's error table that EFCOMP fills: K0L, K0SL, K1L and so on. */
export const FIELD_ERRORS = Array.from({ length: ORDERS }, (_, order) => [`k${order}l`, `k${order}sl`]).flat();
export const ALIGNMENT_ERRORS = "dx dy ds dphi dtheta dpsi mrex mrey mredx mredy arex arey mscalx mscaly".split(" ");

/** What a statement gives one node, in the order of the two lists above. A gap leaves that error as it is. */
export interface ErrorChange {
  readonly alignment?: readonly Value[];
  readonly field?: readonly (Value | undefined)[];
}

/** A command that looked at the errors of a sequence, or changed them. */
export interface ErrorStep extends Version<ErrorStep> {
  readonly run: CommandRun;
  /** The step of the USE that made the nodes. */
  readonly usedAt: number;
  /** EOPTION, ADD. */
  readonly adds: boolean;
  /** By the index in `expandedNodes`. */
  readonly changes: ReadonlyMap<number, ErrorChange>;
  /** The nodes that stay selected until a CLEAR reaches this sequence. */
  readonly selected: readonly number[] | Unknown;
  /** Why the errors are unknown from here on. */
  readonly unknown: Unknown | undefined;
}

export interface NodeErrors {
  /** In the order of ALIGNMENT_ERRORS. Absent if none was assigned. */
  readonly alignment: readonly Value[] | undefined;
  /** Absolute and integrated, in the order of FIELD_ERRORS; it may end early. Absent if none was assigned. */
  readonly field: readonly Value[] | undefined;
  /** The EALIGN, EFCOMP and SETERR statements that reached the node, oldest first. */
  readonly runs: readonly CommandRun[];
}

/** By the index in `expandedNodes(use.layout)`. */
export type Errors = ReadonlyMap<number, NodeErrors>;

const NO_ERRORS: Errors = new Map();
const totals = new WeakMap<ErrorStep, Errors>();

export function lastErrorStep(scope: Scope, use: Use): ErrorStep | undefined {
  const last = asOf(scope.model.state.errors.getByKey(use.sequence.key), scope.step);
  return last?.usedAt === use.site.step ? last : undefined;
}

/** Without the permanent misalignments, and without what code that we cannot see may have assigned. */
export function errorsOf(scope: Scope, use: Use): Errors | Unknown {
  const last = lastErrorStep(scope, use);
  if (!last) return NO_ERRORS;
  if (last.unknown) return last.unknown;
  const steps: ErrorStep[] = [];
  let step: ErrorStep | undefined = last;
  for (; step?.usedAt === last.usedAt && !totals.has(step); step = step.previous) steps.push(step);
  if (!steps.length) return totals.get(last)!;
  const errors = new Map(step?.usedAt === last.usedAt ? totals.get(step) : []);
  for (const { changes, adds, run } of steps.reverse()) {
    for (const [index, { alignment, field }] of changes) {
      const old = errors.get(index);
      errors.set(index, {
        alignment: changed(old?.alignment, alignment, adds),
        field: changed(old?.field, field, adds),
        runs: [...(old?.runs ?? []), run],
      });
    }
  }
  totals.set(last, errors);
  return errors;
}

function changed(
  old: readonly Value[] | undefined,
  change: readonly (Value | undefined)[] | undefined,
  adds: boolean,
): readonly Value[] | undefined {
  if (!change) return old;
  return Array.from({ length: Math.max(old?.length ?? 0, change.length) }, (_, index) => {
    const [before, value] = [old?.[index] ?? 0, change[index]];
    if (value === undefined) return before;
    return adds ? calculate((a, b) => a + b, before, value) : value;
  });
}
