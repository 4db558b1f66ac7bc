// What madx.json may hold. The editor gets the same schema, with the codes of the rules added.
import type { JsonSchema } from "./jsonSchema";

export const CONFIG_VERSION = 1;
export const RULE_LEVELS = ["error", "warning", "info", "hint", "off"] as const;

const path = (description: string): JsonSchema => ({
  type: "string",
  description: `${description} A relative path starts from the folder of this file.`,
});
const cwd = path(
  "The folder that MAD-X is started in. By default it is the folder of the job, or the parent folder from which its CALLs find their files.",
);
const templateValues: JsonSchema = {
  type: "object",
  description: "The values of template placeholders such as %(name)s, ${name} and {{ name }}.",
  additionalProperties: { anyOf: [{ type: "string" }, { type: "number" }, { type: "boolean" }] },
};
const job: JsonSchema = {
  type: "object",
  required: ["file"],
  additionalProperties: false,
  properties: { file: path("The script."), cwd, templateValues },
};

export const configSchema: JsonSchema = {
  type: "object",
  additionalProperties: false,
  properties: {
    $schema: { type: "string" },
    version: { enum: [CONFIG_VERSION], description: "The version of this file's format." },
    jobs: {
      type: "array",
      description: "The scripts that MAD-X is started on. A file that they call is checked as part of them.",
      items: { anyOf: [path("The script."), job] },
    },
    cwd,
    pathMappings: {
      type: "object",
      description:
        "Folders that have a different path on this machine. Each key is a path in the scripts, and its value is the local path.",
      additionalProperties: path("The local folder."),
    },
    templateValues,
    rules: {
      type: "object",
      description: "The severity of rules, by their code.",
      additionalProperties: { enum: RULE_LEVELS },
    },
  },
};
