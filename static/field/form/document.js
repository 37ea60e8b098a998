// From a draft to the inspection that the server takes, and from a path in that back to the draft.

import { isTyped, numberOf } from "./numbers.js";
import { CELLS, SECTION_KEYS, UNSEEN, cellAnswer, sharedMember } from "./rows.js";
import { getIn, omit, pruned } from "./tree.js";

const MOST_OCCUPANTS = 1_000_000;

/** Each member of a row, with the draft's path to what is its own. */
function membersOfRow(row, rowPath, columnTypes) {
  const shared = sharedMember(row, columnTypes);
  const tallied = CELLS.map((cell) => ({ cell, count: cellAnswer(row, cell) }))
    .filter(({ count }) => count != null && numberOf(count) !== 0)
    .map(({ cell, count }) => ({
      member: { ...shared, count, damage: cell === UNSEEN ? null : cell },
      rowPath,
      cellPath: [...rowPath, "counts", cell],
    }));
  const described = row.described.map((own, index) => ({
    member: { ...shared, ...own },
    rowPath,
    ownPath: [...rowPath, "described", index],
  }));
  return [...tallied, ...described];
}

/** The storeys that say anything. */
const listedStoreys = (draft) =>
  draft.storeys
    .map((storey, index) => ({
      own: omit(storey, ["rows"]),
      path: ["storeys", index],
      members: storey.rows.flatMap((row, rowIndex) =>
        membersOfRow(row, ["storeys", index, "rows", rowIndex], draft.column_types),
      ),
    }))
    .filter(({ own, members }) => members.length || pruned(omit(own, ["level"])));

/** The draft in the survey's shape, its numbers still as they were typed. */
export function typedSurvey(draft) {
  const storeys = listedStoreys(draft).map(({ own, members }) => ({
    ...own,
    members: members.map(({ member }) => member),
  }));
  return pruned({ ...draft.survey, storeys }, (leaf) => leaf?.trim?.() ?? leaf) ?? {};
}

function memberPath(draft, { rowPath, cellPath, ownPath }, path) {
  const [key, inner] = path;
  if (ownPath && ["label", "count", "damage", "cracks", "signs"].includes(key)) {
    return [...ownPath, ...path.filter((part) => typeof part === "string")];
  }
  if (key === "count" || key === "damage") return cellPath;
  const row = getIn(draft, rowPath);
  const type = draft.column_types.findIndex(({ id }) => id === row.column_type);
  if (key === "reinforcement" && !inner) return [...rowPath, "column_type"];
  const overridden = key === "reinforcement" && row.member.reinforcement?.[inner] !== undefined;
  const fromType = type >= 0 && SECTION_KEYS.includes(key) && !overridden;
  return fromType ? ["column_types", type, ...path] : [...rowPath, "member", ...path];
}

/** Where in the draft a path of its survey was answered. */
export function draftPath(draft, surveyPath) {
  const [key, storeyIndex, storeyKey, memberIndex, ...rest] = surveyPath;
  if (key !== "storeys") return ["survey", ...surveyPath];
  const storey = listedStoreys(draft)[storeyIndex];
  if (!storey) return ["storeys"];
  if (storeyKey !== "members") return [...storey.path, ...surveyPath.slice(2)];
  const origin = storey.members[memberIndex];
  return origin ? memberPath(draft, origin, rest) : storey.path;
}

/** The answers with their numbers read. One that cannot be read is never dropped. */
export const withNumbersRead = (answers) =>
  pruned(answers, (leaf) => {
    if (!isTyped(leaf)) return leaf;
    if (numberOf(leaf) === undefined) throw new RangeError(`"${leaf.typed}" is not one number.`);
    return numberOf(leaf);
  });

/** undefined where it is blank or was not asked, NaN where it is not one whole number. */
export function occupantsIn(draft) {
  const text = (draft.occupants ?? "").normalize("NFKC").trim();
  if (!text || draft.building.occupants != null) return undefined;
  return /^\d+$/.test(text) && Number(text) <= MOST_OCCUPANTS ? Number(text) : NaN;
}

export function toInspection(draft) {
  const occupants = occupantsIn(draft);
  const judgement = draft.posted_judgement ? { judgement: draft.posted_judgement } : {};
  return {
    id: draft.id,
    building: Number.isInteger(occupants) ? { ...draft.building, occupants } : draft.building,
    inspected_at: draft.inspected_at,
    supersedes: draft.supersedes,
    ...(draft.restores && { restores: true }),
    posted_tag: draft.posted_tag === "none" ? null : (draft.posted_tag ?? null),
    posted_reason: draft.posted_reason?.trim() ?? "",
    restrictions: draft.restrictions?.trim() ?? "",
    notes: draft.notes?.trim() ?? "",
    survey: { ...withNumbersRead(typedSurvey(draft)), ...judgement },
  };
}
