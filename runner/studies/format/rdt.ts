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
    "Tables to start from, instead of a job.",
    object({
      twiss: required("A twiss table with BETX, BETY, MUX, MUY and the strengths, such as K2L and K1SL.", path),
      errors: optional(
        "An error table, as ESAVE writes it. Its strengths are added to those of the same element.",
        path,
      ),
    }),
  ),
  terms: optional("Terms by name, such as `F1001`.", list(text("^[Ff][0-9]{4}$", "F and four digits, such as F1001"))),
  order: optional("All terms up to this order: 2 for quadrupoles, 3 for sextupoles.", integer(2, 9)),
  magnets: defaulted(
    "With `order`: include the terms of normal magnets, of skew magnets, or of all.",
    oneOf("all", "normal", "skew"),
    "all",
  ),
  conjugates: defaulted("Whether `order` also includes each term's complex conjugate.", boolean, false),
  feedDown: defaulted("The number of higher orders that contribute by feed-down.", integer(0, 20), 0),
  offsets: optional(
    "How DX and DY of the errors are combined with the orbit: `add` (the default) as in optics-functions, `subtract` as in MAD-X.",
    oneOf("add", "subtract"),
  ),
  hamiltonian: defaulted("Also give the Hamiltonian terms.", boolean, false),
  tunes: optional("The tunes to use instead of Q1 and Q2 of the twiss table.", pair(positive)),
  beam4: defaulted("Convert the signs from the LHC's beam 4 to beam 2.", boolean, false),
};
export type RdtStudy = Values<typeof rdtFields>;
