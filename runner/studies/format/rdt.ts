import { path } from "./common";
import { job, JOB_MEANING, jobFields } from "./job";
import {
  boolean,
  defaulted,
  integer,
  list,
  object,
  oneOf,
  optional,
  pair,
  positive,
  required,
  text,
  type Values,
} from "./schema";

export const rdtFields = {
  ...jobFields,
  job: optional(JOB_MEANING, job),
  tables: optional(
    "Tables to start from, in place of a job.",
    object({
      twiss: required("With BETX, BETY, MUX, MUY and the strengths, such as K2L and K1SL.", path),
      errors: optional("As ESAVE writes it. Its strengths are added to those of the same element.", path),
    }),
  ),
  terms: optional("Terms by name, such as `F1001`.", list(text("^[Ff][0-9]{4}$", "F and four digits, such as F1001"))),
  order: optional("All terms up to this order: 2 for quadrupoles, 3 for sextupoles.", integer(2, 9)),
  magnets: defaulted("Which terms `order` takes.", oneOf("all", "normal", "skew"), "all"),
  conjugates: defaulted("Whether `order` also takes each term's complex conjugate.", boolean, false),
  feedDown: defaulted("From how many higher orders the orbit feeds down.", integer(0, 20), 0),
  offsets: optional(
    "How DX and DY of the errors meet the orbit: `add` (the default) as in optics-functions, `subtract` as in MAD-X.",
    oneOf("add", "subtract"),
  ),
  hamiltonian: defaulted("Also give the Hamiltonian terms.", boolean, false),
  tunes: optional("In place of Q1 and Q2 of the twiss table.", pair(positive)),
  beam4: defaulted("Turn the signs of the LHC's beam 4 into those of beam 2.", boolean, false),
};
export type RdtStudy = Values<typeof rdtFields>;
