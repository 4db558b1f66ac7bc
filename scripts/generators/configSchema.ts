import { rules } from "../../core/checks/rules.generated";
import type { GeneratedFiles } from "../generatedFiles";
import { configSchema, RULE_LEVELS } from "../../core/project/configSchema";

export function generate(): GeneratedFiles {
  const levels = rules.map(
    ({ code, explanation }) =>
      [code, { enum: RULE_LEVELS, markdownDescription: explanation.replace(/\[(.*?)\]\(.*?\)/g, "$1") }] as const,
  );
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "MAD-X project",
    allowComments: true,
    allowTrailingCommas: true,
    ...configSchema,
    properties: {
      ...configSchema.properties,
      rules: { ...configSchema.properties!.rules, additionalProperties: false, properties: Object.fromEntries(levels) },
    },
  };
  return { "client/language/media/madx.schema.generated.json": `${JSON.stringify(schema, null, 2)}\n` };
}
