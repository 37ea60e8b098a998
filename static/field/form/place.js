// A place is one path in the draft, with all that a field needs to show and change it.

import { specAt } from "./schema.js";
import { getIn, samePath, setIn } from "./tree.js";

export const idOf = (path) => `field-${path.join("-")}`;

export function place(form, path, spec) {
  const update = (change) =>
    form.change((draft) => ({ ...setIn(draft, path, change(getIn(draft, path))), last: path }));
  return {
    form,
    path,
    spec,
    id: idOf(path),
    value: getIn(form.draft, path),
    problem: form.shownProblems.find((problem) => samePath(problem.path, path))?.message,
    update,
    set: (value) => update(() => value),
    at: (...keys) => place(form, [...path, ...keys], specAt(spec, keys)),
    /** The same place under another spec, for where the draft's shape is not the survey's. */
    as: (other) => place(form, path, other),
  };
}

export const surveyPlace = (form) => place(form, ["survey"], form.spec);

export const memberSpec = (form) => specAt(form.spec, ["storeys", 0, "members", 0]);

/** A count of members that may be none. */
export const totalSpec = (spec) => ({
  ...specAt(spec, ["storeys", 0, "members", 0, "count"]),
  min: 0,
  default: 0,
});

export const storeyPlaces = (form) =>
  form.draft.storeys.map((_storey, index) =>
    place(form, ["storeys", index], form.spec.fields.storeys.item),
  );

export const rowPlaces = (storey) =>
  storey.value.rows.map((_row, index) => storey.at("rows", index));

export const memberPlace = (row) => row.at("member").as(memberSpec(row.form));
