// The survey's JSON schema, read into a tree of plain specs that the fields and checks share.

import { N_ } from "../../shared/i18n.js";

const YES_NO = [
  { value: false, label: N_("No") },
  { value: true, label: N_("Yes") },
];

/** The alternatives that a schema allows, null aside. */
function shapes(schema, definitions) {
  if (schema.$ref) return shapes(definitions[schema.$ref.split("/").at(-1)], definitions);
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) return alternatives.flatMap((one) => shapes(one, definitions));
  return schema.type === "null" ? [] : [schema];
}

function choicesOf(schema, shape, variant) {
  if (shape.type === "boolean") return YES_NO;
  const labels = schema["x-labels"];
  if (!labels) return undefined;
  const listed = shape.enum ?? shape.items?.enum ?? Object.keys(labels);
  return listed.map((value) => ({
    value: shape.type === "integer" ? Number(value) : value,
    label: labels[value],
    help: (variant?.help ?? schema["x-help"])?.[value],
    offered: variant?.offered?.includes(value) ?? true,
  }));
}

function specOf(schema, definitions, structure) {
  const { "x-structures": structures, "x-variants": variants } = schema;
  const variant = variants?.[structure];
  const [shape] = shapes(schema, definitions);
  const fields = Object.entries(shape.properties ?? {}).map(([key, field]) => [
    key,
    specOf(field, definitions, structure),
  ]);
  return {
    type: shape.type,
    title: schema.title ?? shape.title,
    help: variant?.description ?? schema.description,
    asked: structures?.includes(structure) ?? true,
    structures,
    variants,
    unit: schema["x-unit"],
    default: schema.default ?? undefined,
    min: shape.minimum,
    max: shape.maximum ?? shape.maxLength ?? shape.maxItems,
    choices: choicesOf(schema, shape, variant),
    fields: Object.fromEntries(fields),
    item: shape.items && specOf(shape.items, definitions, structure),
  };
}

/** The survey as it is asked of this structure. */
export const surveySpec = ({ schema }, structure) => specOf(schema, schema.$defs, structure);

export const specAt = (spec, path) =>
  path.reduce((node, key) => (typeof key === "number" ? node?.item : node?.fields[key]), spec);

export const choiceOf = (spec, value) => spec.choices.find((choice) => choice.value === value);
