import { byPlane, path, selection, target } from "./common";
import { executor } from "./executor";
import { jobFields } from "./job";
import {
  boolean,
  defaulted,
  dictionary,
  either,
  integer,
  list,
  number,
  object,
  oneOf,
  optional,
  positive,
  required,
  text,
  type ValueOf,
  type Values,
} from "./schema";

const devices = either(selection, byPlane(selection));
export type Devices = ValueOf<typeof devices>;
const kicks = defaulted(
  "The kicks in radians. The response is the slope of the orbit against the kick.",
  list(number(), 2),
  [-1e-5, 1e-5],
);

export const ormFields = {
  ...jobFields,
  executor,
  monitors: optional(
    "The monitors, one for each row and plane. Give one list for both planes, or separate lists `x` and `y`. By default all monitors, in the planes of their class.",
    devices,
  ),
  steerers: optional(
    "The steerers, which are the columns. Give one list (each kicks in the planes of its class), or separate lists `x` and `y`. By default all kickers.",
    devices,
  ),
  kicks,
};
export type OrmStudy = Values<typeof ormFields>;

const tolerance = number({ minimum: 0 });
const optimizer = object({
  method: defaulted(
    "`feedback` is Gauss-Newton with the first Jacobian kept.",
    oneOf("levenberg-marquardt", "gauss-newton", "feedback"),
    "levenberg-marquardt",
  ),
  stepSize: defaulted(
    "The fraction of each computed step that is taken.",
    number({ exclusiveMinimum: 0, maximum: 1 }),
    1,
  ),
  dropSingularValues: defaulted("How many of the smallest singular values to leave out.", integer(0), 0),
  maxIterations: defaulted("The fit fails if it has not converged after this many iterations.", integer(1), 100),
  ftol: defaulted("Converged when the cost changes by less than this fraction.", tolerance, 1e-8),
  xtol: defaulted("Converged when the step is less than this fraction of the parameters' norm.", tolerance, 1e-8),
  gtol: defaulted(
    "Converged when the gradient, with the Jacobian's columns scaled to 1, is below this.",
    tolerance,
    1e-8,
  ),
});

const gains = either(boolean, selection);
const parameter = text("\\S", "a parameter's name");

export const fitFields = {
  ...jobFields,
  executor,
  measured: required(
    "The measured response, as a table like that of an `orm` study, or as CSV. `nan` or an empty cell marks a missing value.",
    path,
  ),
  uncertainty: optional(
    "The uncertainty of the response in m/rad: one for all monitors, or by name, with `default` for the others. A column UNCERTAINTY of `measured` does the same.",
    either(positive, dictionary(text("\\S", "a monitor's name"), positive)),
  ),
  outliers: defaulted(
    "A monitor, steerer or entry whose residual is this many times the typical one is reported and left out. `false` keeps all data.",
    either(number({ minimum: 3 }), boolean),
    6,
  ),
  dispersion: optional(
    "A measured dispersion to fit too.",
    object({
      table: required(
        "A table with NAME, and DX or DY in metres, in MAD-X's convention. ERRDX and ERRDY give uncertainties.",
        path,
      ),
      uncertainty: defaulted("The uncertainty in metres, used where the table gives none.", positive, 0.01),
    }),
  ),
  tunes: optional(
    "Measured tunes to fit too. The integer part may be left out.",
    object({
      x: required("Horizontal.", number()),
      y: required("Vertical.", number()),
      uncertainty: defaulted("Of each.", positive, 1e-4),
    }),
  ),
  kicks,
  parameters: required(
    "What to fit.",
    object(
      {
        quadrupoles: optional("Thick quadrupoles whose ΔK1L is fitted.", selection),
        multipoles: optional("Thin multipoles whose changes of KNL[1] and KSL[1] are fitted.", selection),
        variables: optional(
          "Variables or `element->attribute` whose values are fitted.",
          list(
            either(
              target,
              object({
                name: required("The variable.", target),
                step: required("The step used to compute the Jacobian. By default 1e-7.", positive),
              }),
            ),
          ),
        ),
        monitorGains: optional("Fit the gain errors of monitors: `true` for all, or a list.", gains),
        monitorRolls: optional(
          "Fit the roll angles of monitors that read both planes: `true` for all, or a list.",
          gains,
        ),
        steererGains: optional("Fit the gain errors of steerers: `true` for all, or a list.", gains),
      },
      { minProperties: 1 },
    ),
  ),
  optimizer: defaulted("How to fit.", optimizer, {}),
  regularization: optional(
    "Adds ½·weight·Σ(parameter − default)² to the cost.",
    object({
      weight: required("How strongly the parameters are pulled towards their defaults.", tolerance),
      towards: optional(
        "Defaults by parameter or group. If left out, the values in the model are used.",
        dictionary(parameter, number()),
      ),
    }),
  ),
  nonNegative: optional("Parameters, or groups such as `variables`, that may not fall below 0.", list(parameter, 0)),
};
export type FitStudy = Values<typeof fitFields>;
