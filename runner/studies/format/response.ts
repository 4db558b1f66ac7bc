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
  "The kicks in radians; the response is the slope of the orbit over them.",
  list(number(), 2),
  [-1e-5, 1e-5],
);

export const ormFields = {
  ...jobFields,
  executor,
  monitors: optional(
    "The rows. A list is read in both planes; `x` and `y` give one each. By default all, in the planes of their class.",
    devices,
  ),
  steerers: optional(
    "The columns. A list kicks in the planes of its classes; `x` and `y` give one each. By default all.",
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
  stepSize: defaulted("The share of each computed step that is taken.", number({ exclusiveMinimum: 0, maximum: 1 }), 1),
  dropSingularValues: defaulted("How many of the smallest singular values to leave out.", integer(0), 0),
  maxIterations: defaulted("The fit fails after this many.", integer(1), 100),
  ftol: defaulted("Converged when the cost changes by less than this share.", tolerance, 1e-8),
  xtol: defaulted("Converged when the step is less than this share of the parameters' norm.", tolerance, 1e-8),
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
    "The measured response, as a table like that of an `orm` study, or as CSV. `nan` or an empty cell marks a gap.",
    path,
  ),
  uncertainty: optional(
    "The uncertainty of the response in m/rad: one for all monitors, or by name, with `default` for the others. A column UNCERTAINTY of `measured` does the same.",
    either(positive, dictionary(text("\\S", "a monitor's name"), positive)),
  ),
  outliers: defaulted(
    "A monitor, steerer or entry whose residual is this many times the typical one is named and left out. `false` keeps all.",
    either(number({ minimum: 3 }), boolean),
    6,
  ),
  dispersion: optional(
    "A measured dispersion to fit too.",
    object({
      table: required(
        "With NAME, and DX or DY in metres, as in MAD-X's table. ERRDX and ERRDY give uncertainties.",
        path,
      ),
      uncertainty: defaulted("In metres, where the table gives none.", positive, 0.01),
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
        quadrupoles: optional("Thick quadrupoles, for their ΔK1L.", selection),
        multipoles: optional("Thin multipoles, for the changes of KNL[1] and KSL[1].", selection),
        variables: optional(
          "Variables or `element->attribute`, for their values.",
          list(
            either(
              target,
              object({
                name: required("The variable.", target),
                step: required("Its increment for the Jacobian. Without, 1e-7.", positive),
              }),
            ),
          ),
        ),
        monitorGains: optional("Gain errors of all monitors, or of these.", gains),
        monitorRolls: optional(
          "The angles by which all monitors that read both planes, or these, are turned about the beam.",
          gains,
        ),
        steererGains: optional("Gain errors of all steerers, or of these.", gains),
      },
      { minProperties: 1 },
    ),
  ),
  optimizer: defaulted("How to fit.", optimizer, {}),
  regularization: optional(
    "Adds ½·weight·Σ(parameter − default)² to the cost.",
    object({
      weight: required("How strongly the parameters are drawn to their defaults.", tolerance),
      towards: optional(
        "Defaults by parameter or group. Without, the model's own values.",
        dictionary(parameter, number()),
      ),
    }),
  ),
  nonNegative: optional("Parameters, or groups such as `variables`, that may not fall below 0.", list(parameter, 0)),
};
export type FitStudy = Values<typeof fitFields>;
