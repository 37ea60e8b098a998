// What the server would refuse, found before the inspector leaves the building.

import { _ } from "../../shared/i18n.js";
import { spell } from "../scoring/findings.js";
import { sectionFault } from "../scoring/section.js";
import { draftPath, typedSurvey } from "./document.js";
import { isTyped, numberOf, readings } from "./numbers.js";
import { totalSpec } from "./place.js";
import { specAt } from "./schema.js";
import { isBranch, pruned, samePath } from "./tree.js";

/** The one or two numbers that an answer may mean. */
export const possibleNumbers = (answer) => (isTyped(answer) ? readings(answer.typed) : [answer]);

export function answerProblem(answer, spec) {
  if (answer == null) return undefined;
  if (spec.type === "string") {
    if (/[\0\p{Surrogate}]/u.test(answer)) return _("This text holds a broken character.");
    const tooLong = [...answer].length > spec.max;
    return tooLong ? _("Use at most {limit} characters.", { limit: spec.max }) : undefined;
  }
  if (spec.type !== "number" && spec.type !== "integer") return undefined;
  const [value, other] = possibleNumbers(answer);
  if (value === undefined) return _("This is not a number. Use digits, such as 12 or 1.5.");
  if (other !== undefined) return _("This can be read in two ways. Which do you mean?");
  if (spec.type === "integer" && !Number.isInteger(value)) return _("Enter a whole number.");
  if (value < spec.min || value > spec.max) {
    return _("Enter a number from {low} to {high}.", { low: spec.min, high: spec.max });
  }
  return undefined;
}

/**
 * The answers that are valid as they stand, as numbers; each other one is passed to `report`.
 * @param {(path: (string | number)[], message: string) => void} report
 */
export function validAnswers(answers, spec, report = () => {}) {
  const visit = (value, path) => {
    const own = specAt(spec, path);
    if (Array.isArray(value)) {
      if (value.length > own?.max) report(path, _("Use at most {limit} rows.", { limit: own.max }));
      return value.map((item, index) => visit(item, [...path, index]));
    }
    if (isBranch(value)) {
      const entries = Object.entries(value).map(([key, child]) => [
        key,
        visit(child, [...path, key]),
      ]);
      return Object.fromEntries(entries);
    }
    const message = own && answerProblem(value, own);
    if (message) report(path, message);
    return message ? undefined : numberOf(value);
  };
  return pruned(visit(answers, [])) ?? {};
}

export function sectionProblem(member, definition) {
  const fault = sectionFault(member);
  return (
    fault && {
      field: fault.field,
      message: spell(definition.rules.section_faults[fault.code], fault.params),
    }
  );
}

function reportCombinations(survey, typed, definition, report) {
  if (survey.p25?.critical_level === 0) {
    const message = _("There is no level 0: the ground storey is 1, and the first basement is -1.");
    report(["p25", "critical_level"], message);
  }
  const { scale, pga_g: peak } = typed.aftershock ?? {};
  if (typed.aftershock && scale === undefined && peak === undefined) {
    report(["aftershock", "scale"], _("Say how strong the aftershock is: give a scale or a peak."));
  }
  if (scale !== undefined && peak !== undefined) {
    report(["aftershock", "pga_g"], _("Give either a scale or a peak, not both."));
  }
  survey.storeys?.forEach((storey, storeyIndex) =>
    storey.members?.forEach((member, index) => {
      const problem = sectionProblem(member, definition);
      if (!problem) return;
      const path = ["storeys", storeyIndex, "members", index, "reinforcement", problem.field];
      report(path, problem.message);
      delete member.reinforcement;
    }),
  );
}

/** Totals are no part of the survey, but one that cannot be read would leave members out of it. */
const totalProblems = (draft, spec) =>
  draft.storeys.flatMap(({ rows }, storeyIndex) =>
    rows.flatMap((row, index) => {
      const message = answerProblem(row.expected, totalSpec(spec));
      return message
        ? [{ path: ["storeys", storeyIndex, "rows", index, "expected"], message }]
        : [];
    }),
  );

/** The part of the survey that can be scored now, and the problems, at their paths in the draft. */
export function check(draft, spec, definition) {
  const problems = totalProblems(draft, spec);
  const report = (surveyPath, message, more) => {
    const path = draftPath(draft, surveyPath);
    if (!problems.some((known) => samePath(known.path, path))) {
      problems.push({ path, message, ...more });
    }
  };
  const typed = typedSurvey(draft);
  if (!typed.structure && typed.access !== "none") {
    report(["structure"], _("Choose the type of structure."), { unanswered: true });
  }
  const survey = validAnswers(typed, spec, report);
  reportCombinations(survey, typed, definition, report);
  return { survey, problems };
}
