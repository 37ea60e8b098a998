// A row of the tally is one type of member on one storey:
//   member       what its members share, in the survey's own keys
//   column_type  the id of the column type that gives its section, if any
//   counts       how many are in each damage class, or "unseen"
//   described    members entered one by one, with their cracks and signs; not part of `counts`
//   expected     how many there are in all, typed or copied; those not yet rated are unseen
//   added        whether the inspector added it, so that it shows in any structure

import { CLASSES } from "../scoring/damage.js";
import { numberOf } from "./numbers.js";
import { isBranch, omit, pick, pruned } from "./tree.js";

export const UNSEEN = "unseen";
export const CELLS = [...CLASSES, UNSEEN];
export const SECTION_KEYS = ["size_x_mm", "size_y_mm", "reinforcement"];
export const VARY_BY_STOREY = ["axial_load_kn", "clear_height_mm"];
const OBSERVED_KEYS = ["count", "damage", "cracks", "signs"];

export const newRow = (member) => ({ member, counts: {}, described: [] });

export const usualRows = () =>
  [
    { kind: "column" },
    { kind: "wall", direction: "x" },
    { kind: "wall", direction: "y" },
    { kind: "beam" },
    { kind: "infill", direction: "x" },
    { kind: "infill", direction: "y" },
  ].map(newRow);

/** These rows, and after them the usual ones of every other kind and direction. */
export function withUsualRows(rows) {
  const sortOf = ({ member }) => `${member.kind} ${member.direction ?? "both"}`;
  const listed = new Set(rows.map(sortOf));
  return [...rows, ...usualRows().filter((row) => !listed.has(sortOf(row)))];
}

const sum = (answers) => answers.reduce((all, answer) => all + (numberOf(answer) ?? 0), 0);

const accountedFor = (row) =>
  sum(CLASSES.map((cell) => row.counts[cell])) + sum(row.described.map((one) => one.count ?? 1));

export const isUpright = ({ member }) => ["column", "wall"].includes(member.kind);

export const isRated = (row) =>
  row.described.length > 0 || CLASSES.some((cell) => cell !== "0" && cellCount(row, cell) > 0);

export const isUntouched = (row) =>
  !pruned({ ...row, member: omit(row.member, ["kind", "direction"]) });

/** The row's total, if it has one that can be a count. */
export function totalOf(row) {
  const total = numberOf(row.expected);
  return Number.isInteger(total) && total >= 0 ? total : undefined;
}

export const hasTotal = (row) => totalOf(row) !== undefined;

/** A cell's answer: a number, or what was typed. */
export function cellAnswer(row, cell) {
  if (cell === UNSEEN && hasTotal(row)) return Math.max(0, totalOf(row) - accountedFor(row));
  return row.counts[cell];
}

export const cellCount = (row, cell) => numberOf(cellAnswer(row, cell)) ?? 0;

export const rowTotal = (row) => accountedFor(row) + cellCount(row, UNSEEN);

export function withCell(row, cell, answer) {
  const rest = cell === UNSEEN ? omit(row, ["expected"]) : row;
  const counts = answer ? { ...row.counts, [cell]: answer } : omit(row.counts, [cell]);
  return { ...rest, counts };
}

export const withMore = (row, cell, more) =>
  withCell(row, cell, Math.max(0, cellCount(row, cell) + more));

/** The row with all its unseen members rated undamaged. */
export function withRestSound(row) {
  const sound = withMore(row, "0", cellCount(row, UNSEEN));
  return { ...sound, counts: omit(sound.counts, [UNSEEN]) };
}

/** The same members and sizes, none of them seen yet. */
export const asBuilt = (row) => ({
  ...omit(row, ["expected"]),
  counts: {},
  described: [],
  ...(rowTotal(row) > 0 && { expected: Math.round(rowTotal(row)) }),
});

/** What a row's members share, its column type's section included. */
export function sharedMember(row, columnTypes) {
  const type = columnTypes.find(({ id }) => id === row.column_type);
  if (!type) return row.member;
  const reinforcement = { ...type.reinforcement, ...row.member.reinforcement };
  return { ...omit(row.member, SECTION_KEYS), ...pick(type, SECTION_KEYS), reinforcement };
}

function findOrAdd(list, matches, make) {
  if (!list.some(matches)) list.push(make());
  return list.find(matches) ?? list.at(-1);
}

const inKeyOrder = (_key, value) =>
  isBranch(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
    : value;

const sameContent = (a, b) => JSON.stringify(a, inKeyOrder) === JSON.stringify(b, inKeyOrder);

/** Unseen members imply a total, so that rating one of them does not add a member. */
const withTotal = (row) =>
  row.counts[UNSEEN]
    ? { ...row, counts: omit(row.counts, [UNSEEN]), expected: rowTotal(row) }
    : row;

/** A value that all of a type's rows give moves to the type; rows that differ keep their own. */
export function shareWithTypes(rows, columnTypes) {
  for (const type of columnTypes) {
    const members = rows.filter((row) => row.column_type === type.id).map((row) => row.member);
    for (const key of VARY_BY_STOREY) {
      if (members.some((member) => member.reinforcement?.[key] === undefined)) continue;
      const shared = (type.reinforcement[key] = members[0].reinforcement[key]);
      for (const { reinforcement } of members)
        if (reinforcement[key] === shared) delete reinforcement[key];
    }
    for (const member of members) if (!pruned(member.reinforcement)) delete member.reinforcement;
  }
}

/** A survey's members as rows. Their sections are added to `columnTypes`. */
export function rowsOf(members, columnTypes) {
  const rows = [];
  for (const given of members.map((member) => pruned(member))) {
    const isDescribed =
      Boolean(given.cracks || given.signs) || (!given.count && /^M\d+$/.test(given.label));
    const own = isDescribed ? [...OBSERVED_KEYS, "label"] : OBSERVED_KEYS;
    const fresh = newRow(omit(given, given.reinforcement ? [...own, ...SECTION_KEYS] : own));
    if (given.reinforcement) {
      const reinforcement = omit(given.reinforcement, VARY_BY_STOREY);
      const section = { ...pick(given, SECTION_KEYS), reinforcement };
      fresh.member.reinforcement = pick(given.reinforcement, VARY_BY_STOREY);
      const id = columnTypes.length + 1;
      fresh.column_type = findOrAdd(
        columnTypes,
        (type) => sameContent(pick(type, SECTION_KEYS), section),
        () => ({ id, name: `C${id}`, ...section }),
      ).id;
    }
    const row = findOrAdd(
      rows,
      (other) => other.column_type === fresh.column_type && sameContent(other.member, fresh.member),
      () => fresh,
    );
    const cell = given.damage ?? UNSEEN;
    if (isDescribed) row.described.push(pick(given, own));
    else row.counts[cell] = cellCount(row, cell) + (given.count ?? 1);
  }
  return rows.map(withTotal);
}
