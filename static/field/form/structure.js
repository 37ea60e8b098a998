// What the chosen structure changes in the form. Nothing that holds an answer is ever hidden.

import { N_ } from "../../shared/i18n.js";
import { applies } from "../scoring/structures.js";
import { memberSpec } from "./place.js";
import { isRated, isUntouched } from "./rows.js";
import { choiceOf } from "./schema.js";
import { samePath } from "./tree.js";

const NOT_SCORED = N_("This is for reinforced concrete. It is kept, but not scored.");
/** The fields of a storey or a member that serve one method only. */
const METHODS = {
  failure_mode: "r_index",
  boundary_columns: "r_index",
  size_x_mm: "p25",
  size_y_mm: "p25",
  strength_kn: "detailed",
  ductility_index: "detailed",
  weight_kn: "detailed",
};

export const structureOf = (draft) => draft.survey.structure ?? "rc";

export const usesMethod = (form, method) =>
  applies(method, structureOf(form.draft), form.definition.rules);

/** Whose words and drawings describe the damage classes of this kind of member. */
export function materialOf(form, kind) {
  const structure = structureOf(form.draft);
  if (usesMethod(form, "concrete_cracks")) return "rc";
  return kind === "infill" || structure === "other" ? "masonry" : structure;
}

/** The same place, where no field is asked whose method does not apply. */
export function withoutUnusedFields(at) {
  const fields = Object.entries(at.spec.fields).map(([key, spec]) => {
    const isUnused = key in METHODS && !usesMethod(at.form, METHODS[key]);
    return [key, isUnused ? { ...spec, asked: false, kept: NOT_SCORED } : spec];
  });
  return at.as({ ...at.spec, fields: Object.fromEntries(fields) });
}

/** A field that was just cleared stays too, so that nothing moves under the finger. */
export const isShown = (at) =>
  at.spec.asked !== false || at.value !== undefined || samePath(at.form.draft.last ?? [], at.path);

export const isShownRow = ({ form, value, path }) =>
  choiceOf(memberSpec(form).fields.kind, value.member.kind).offered ||
  !isUntouched(value) ||
  form.draft.selected?.row === path.at(-1);

/** A class means other crack widths in another structure, so those chosen need a second look. */
export const withStructure = (structure) => (draft) => {
  const isStale =
    structure !== structureOf(draft) && draft.storeys.some(({ rows }) => rows.some(isRated));
  return {
    ...draft,
    ...(isStale && { recheck_classes: true }),
    survey: { ...draft.survey, structure },
    selected: null,
    last: ["survey", "structure"],
  };
};
