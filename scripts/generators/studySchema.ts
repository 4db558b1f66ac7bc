// The schema with which VS Code completes and checks a study. `madxw study` checks against the same descriptions.
import { jobFields } from "../../runner/studies/format/job";
import { headSchema, kindNames, KINDS, schemaOf, STUDY_VERSION } from "../../runner/studies/format/study";
import type { GeneratedFiles } from "../generatedFiles";

export function generate(): GeneratedFiles {
  const { kind, ...head } = headSchema.properties!;
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "MAD-X study",
    allowComments: true,
    allowTrailingCommas: true,
    type: "object",
    required: headSchema.required,
    properties: { ...head, kind: { ...kind, markdownEnumDescriptions: kindNames.map((name) => KINDS[name].summary) } },
    defaultSnippets: kindNames.map((name) => ({
      label: `${name} study`,
      markdownDescription: KINDS[name].summary,
      body: { version: STUDY_VERSION, kind: name, ...KINDS[name].starter },
    })),
    definitions: { jobErrors: jobFields.errors.json },
    allOf: kindNames.map((name) => ({
      if: { properties: { kind: { const: name } }, required: ["kind"] },
      then: schemaOf(name),
    })),
  };
  // The description of errors is most of the schema, and the same for every kind.
  const text = JSON.stringify(schema, (key, value: unknown) =>
    value === jobFields.errors.json && key === "errors" ? { $ref: "#/definitions/jobErrors" } : value,
  );
  return { "client/studies/media/study.generated.schema.json": `${text}\n` };
}
