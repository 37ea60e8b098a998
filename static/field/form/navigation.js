// The steps, and how to lead the user to one field in them.

import { N_ } from "../../shared/i18n.js";
import { draftPath } from "./document.js";
import { idOf } from "./place.js";
import { usesMethod } from "./structure.js";
import { pick, pruned } from "./tree.js";

export const STEPS = {
  rapid: { short: N_("Rapid"), title: N_("Rapid assessment") },
  members: { short: N_("Members"), title: N_("Damage to members") },
  p25: { short: N_("P25"), title: N_("Vulnerability as built, P25") },
  detailed: { short: N_("Detailed"), title: N_("Detailed evaluation") },
  tag: { short: N_("Tag"), title: N_("Tag and placard") },
};

export const SIZE_KEYS = ["storey_count", "height_m", "plan_x_m", "plan_y_m"];
const DETAILED_KEYS = ["site", "seismic_index", "aftershock"];

const SURVEY_STEPS = {
  structure: "rapid",
  access: "rapid",
  hazards: "rapid",
  damage_grade: "rapid",
  judgement: "tag",
};

/** The steps that apply to the structure or hold answers, and the one on the screen. */
export function stepsOf(form) {
  const { survey, column_types: types, step: current } = form.draft;
  const isWanted = {
    p25: usesMethod(form, "p25") || Boolean(pruned(survey.p25)),
    detailed:
      usesMethod(form, "detailed") ||
      usesMethod(form, "aftershock") ||
      types.length > 0 ||
      Boolean(pruned(pick(survey, DETAILED_KEYS))),
  };
  return Object.keys(STEPS).filter((step) => step === current || (isWanted[step] ?? true));
}

export function stepOf(form, [root, key]) {
  if (root === "survey" && SIZE_KEYS.includes(key) && !usesMethod(form, "p25")) return "members";
  if (root === "survey" && DETAILED_KEYS.includes(key)) return "detailed";
  if (root === "survey") return SURVEY_STEPS[key] ?? "p25";
  if (root === "storeys") return "members";
  return root === "column_types" ? "detailed" : "tag";
}

/** The draft, turned to the step and storey that hold this path. */
export function showingPath({ draft, definition }, path) {
  const [root, index, , row, part, cell] = path;
  const turned = { ...draft, step: stepOf({ draft, definition }, path) };
  if (root !== "storeys" || !draft.storeys[index]) return turned;
  const selected = part === "counts" ? { row, cell } : null;
  const { level } = draft.storeys[index];
  return { ...turned, level, selected, undo: level === draft.level ? draft.undo : [] };
}

/** The path in the draft for one that the server or a finding gives: `survey.storeys[0].level`. */
export function pathInDraft(draft, spec, text) {
  const keys = (text.match(/[^.[\]]+/g) ?? []).map((key) =>
    /^\d+$/.test(key) ? Number(key) : key,
  );
  const inSurvey = keys[0] === "survey" ? keys.slice(1) : keys;
  if (!Object.hasOwn(spec.fields, inSurvey[0])) return keys;
  if (inSurvey[0] === "judgement" && draft.posted_judgement) return ["posted_reason"];
  return draftPath(draft, inSurvey);
}

/** The element for a path, or for the nearest thing that holds it. */
export function elementAt(path, { exactly = false } = {}) {
  if (!path.length) return null;
  const id = idOf(path);
  const element =
    document.getElementById(id) ?? document.querySelector(`[id^="${CSS.escape(id)}-"]`);
  return element ?? (exactly ? null : elementAt(path.slice(0, -1)));
}

export function reveal(path, { focus }) {
  const element = elementAt(path);
  if (!element) return;
  for (let node = element; node; node = node.parentElement) {
    if (node.matches("details")) node.open = true;
  }
  element.scrollIntoView({ block: "center" });
  if (focus)
    (element.querySelector("input:checked") ?? element.querySelector("input") ?? element).focus();
}
