import {
  ALIGNMENT_ERRORS,
  errorsOf,
  Scope,
  type Errors,
  type NodeErrors,
  type PermanentMisalignment,
  type Unknown,
} from "../../model";
import type { BeamlineElement, Misalignment } from "../../optics";
import { numberFor, unknown, type Caveat } from "./caveat";
import type { SequenceAtStep } from "./sequenceAtStep";

export function errorsAt({ model, step, use }: SequenceAtStep): Errors | Unknown {
  return use ? errorsOf(new Scope(model, step), use) : new Map();
}

/** What the optics take of one row's errors. EALIGN adds to a permanent misalignment. */
export function errorsAsNumbers(
  scope: Scope,
  name: string,
  permanent: PermanentMisalignment | undefined,
  errors: NodeErrors | undefined,
  caveats: Caveat[],
): Pick<BeamlineElement, "misalignment" | "fieldErrors"> {
  const misalignment: Misalignment = { dx: 0, dy: 0, ds: 0, dphi: 0, dtheta: 0, dpsi: 0 };
  for (const [attribute, quantity] of permanent ?? [])
    misalignment[attribute] = numberFor(`the ${attribute} of ${name}`, scope.resolve(quantity), caveats);
  for (const attribute of Object.keys(misalignment) as (keyof Misalignment)[]) {
    const value = errors?.alignment?.[ALIGNMENT_ERRORS.indexOf(attribute)] ?? 0;
    misalignment[attribute] += numberFor(`the alignment error of ${name}`, value, caveats);
  }
  const field = errors?.field?.map((value) => numberFor(`the field error of ${name}`, value, caveats)) ?? [];
  const part = (skew: number): number[] => field.filter((_, index) => index % 2 === skew);
  if (![...field, ...(Object.values(misalignment) as number[])].every(Number.isFinite))
    caveats.push(unknown("nan", `an error of ${name} is not a finite number`, errors?.runs.at(-1)?.site));
  return {
    // Also one of zeros moves the point at which TWISS samples the coupling for DQMIN.
    ...((permanent ?? errors?.alignment) && { misalignment }),
    ...(field.some(Boolean) && { fieldErrors: { normal: part(0), skew: part(1) } }),
  };
}
