// The schema with which VS Code completes and checks a study. `madxw study` checks against the same descriptions.
import { executor } from "../../runner/studies/format/executor";
import { jobFields } from "../../runner/studies/format/job";
import { headSchema, kindNames, KINDS, schemaOf, STUDY_VERSION } from "../../runner/studies/format/study";
import type { GeneratedFiles } from "../generatedFiles";

/** These are most of the schema, and the same for every kind. */
const shared = { jobErrors: jobFields.errors.json, executor: executor.json };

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
    definitions: shared,
    allOf: kindNames.map((name) => ({
      if: { properties: { kind: { const: name } }, required: ["kind"] },
      then: schemaOf(name),
    })),
  };
  const text = JSON.stringify(schema, function (this: unknown, _, value: unknown) {
    const name = this !== shared && Object.entries(shared).find(([, json]) => json === value)?.[0];
    return name ? { $ref: `#/definitions/${name}` } : value;
  });
  return { "client/studies/media/study.generated.schema.json": `${text}\n` };
}
