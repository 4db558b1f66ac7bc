import { rules } from "../../core/checks/rules.generated";
import { CONFIG_VERSION, RULE_LEVELS } from "../../core/project/config";
import type { GeneratedFiles } from "../generatedFiles";

const path = (description: string): object => ({
  type: "string",
  description: `${description} A relative path counts from this file's folder.`,
});
const cwd = path("The folder that MAD-X is started in. By default it is the job's own.");
const templateValues = {
  type: "object",
  description: "The values of template placeholders such as %(name)s, ${name} and {{ name }}.",
  additionalProperties: { type: ["string", "number", "boolean"] },
};

export function generate(): GeneratedFiles {
  const job = {
    type: "object",
    required: ["file"],
    additionalProperties: false,
    properties: { file: path("The script."), cwd, templateValues },
  };
  const levels = rules.map(
    ({ code, explanation }) =>
      [code, { enum: RULE_LEVELS, markdownDescription: explanation.replace(/\[(.*?)\]\(.*?\)/g, "$1") }] as const,
  );
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "MAD-X project",
    type: "object",
    allowComments: true,
    allowTrailingCommas: true,
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      version: { const: CONFIG_VERSION, description: "The version of this file's format." },
      jobs: {
        type: "array",
        description: "The scripts that MAD-X is started on. A file that they call is judged as part of them.",
        items: { anyOf: [path("The script."), job] },
      },
      cwd,
      pathMappings: {
        type: "object",
        description: "Folders that are elsewhere on this machine: from the path in the scripts to the local one.",
        additionalProperties: path("The local folder."),
      },
      templateValues,
      rules: {
        type: "object",
        description: "The severity of rules, by their code.",
        additionalProperties: false,
        properties: Object.fromEntries(levels),
      },
    },
  };
  return { "client/language/media/madx.schema.generated.json": `${JSON.stringify(schema, null, 2)}\n` };
}
