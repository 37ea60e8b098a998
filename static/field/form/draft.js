// A draft is plain JSON that holds everything on the screen. Drafts outlive releases: a change of
// this shape needs a new version, and code that reads the old one.

import { asBuilt, rowsOf, shareWithTypes, usualRows, withUsualRows } from "./rows.js";
import { omit, pick, pruned } from "./tree.js";

const VERSION = 1;
const AS_BUILT_KEYS = [
  "structure",
  "storey_count",
  "height_m",
  "plan_x_m",
  "plan_y_m",
  "p25",
  "site",
  "seismic_index",
];

/** crypto.randomUUID is missing at a plain-HTTP address. */
function uuid() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

const newStorey = (level) => ({ level, rows: usualRows() });

const byLevel = (storeys) => [...storeys].sort((a, b) => a.level - b.level);

/** There is no level 0: the ground storey is 1, and the first basement -1. */
export const levelAbove = (level) => (level === -1 ? 1 : level + 1);
export const levelBelow = (level) => (level === 1 ? -1 : level - 1);

export const copyOfStorey = (storey, level) => ({
  ...storey,
  level,
  rows: storey.rows.map(asBuilt),
});

export const storeyAt = (draft, level) => draft.storeys.find((storey) => storey.level === level);

export const storeysExcept = (draft, level) =>
  draft.storeys.filter((storey) => storey.level !== level);

/** The draft, showing this storey in place of any other at its level. */
export const showingStorey = (draft, storey) => ({
  ...draft,
  storeys: byLevel([...storeysExcept(draft, storey.level), storey]),
  level: storey.level,
  selected: null,
  undo: [],
  last: null,
});

export const atLevel = (level) => (draft) =>
  showingStorey(draft, storeyAt(draft, level) ?? newStorey(level));

/**
 * A correction (`supersedes`) starts from the whole of the previous survey. A new inspection takes
 * from it only how the building is built, never what was seen then.
 */
export function newDraft({ building, supersedes = null, previousSurvey = null }) {
  const previous = pruned(previousSurvey) ?? {};
  const columnTypes = [];
  const storeys = (previous.storeys ?? []).map(({ members, ...rest }) => {
    const storey = { ...rest, rows: withUsualRows(rowsOf(members ?? [], columnTypes)) };
    return supersedes ? storey : copyOfStorey(storey, rest.level);
  });
  shareWithTypes(
    storeys.flatMap(({ rows }) => rows),
    columnTypes,
  );
  if (!storeys.some(({ level }) => level === 1)) storeys.push(newStorey(1));
  return {
    version: VERSION,
    id: uuid(),
    building,
    supersedes,
    inspected_at: new Date().toISOString(),
    step: "rapid",
    level: 1,
    survey: supersedes ? omit(previous, ["storeys", "options"]) : pick(previous, AS_BUILT_KEYS),
    storeys: byLevel(storeys),
    column_types: columnTypes,
    undo: [],
  };
}
