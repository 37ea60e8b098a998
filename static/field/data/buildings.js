// The buildings that the tablet holds, joined with what it has itself recorded of them.

import { _ } from "../../shared/i18n.js";
import { isStricter } from "../form/placard.js";
import { strictness } from "../scoring/tags.js";
import { write } from "./database.js";
import { ownRecords } from "./records.js";
import { ownerKey, state, update } from "./state.js";

/** `merged` maps a duplicate's id to its survivor's, and is kept so that records find their way. */
export async function keepBuildings(owner, { buildings = [], merged = {}, gone = [] }) {
  const pointers = Object.entries(merged).map(([id, survivor]) => ({ id, merged_into: survivor }));
  const rows = [...buildings, ...pointers].map((building) => ({ ...building, owner }));
  await write(["buildings"], (stores) =>
    Promise.all([
      ...rows.map((row) => stores.buildings.put(row)),
      ...gone.map((id) => stores.buildings.delete([owner, id])),
    ]),
  );
  if (owner !== ownerKey()) return;
  const held = new Map(state.buildings);
  rows.forEach((row) => held.set(row.id, row));
  gone.forEach((id) => held.delete(id));
  update({ buildings: held });
}

export const survivorOf = (id) => state.buildings.get(id)?.merged_into ?? id;

export const nameOf = (building) =>
  building.name ||
  building.address ||
  _("Building {number}", { number: building.external_id || building.id.slice(0, 8) });

export const strictest = (tags) =>
  tags.reduce((a, b) => (strictness(b) > strictness(a) ? b : a), null);

/** Each building by id, with the user's own `records` of it, oldest first. */
export function allBuildings() {
  const all = new Map();
  for (const building of state.buildings.values()) {
    if (!building.merged_into) all.set(building.id, { ...building, records: [] });
  }
  for (const record of ownRecords()) {
    const id = survivorOf(record.building);
    // One that was added here is known only by its record until the server has it.
    if (!all.has(id))
      all.set(id, { ...record.draft?.building, id, inspections: [], records: [], added: true });
    all.get(id).records.push(record);
  }
  return all;
}

export const draftOf = (building) =>
  building.records.findLast((record) => record.state === "draft");

const finished = (building) => building.records.filter((record) => record.state !== "draft");

/** Inspections made here and those the server knows, newest first, in one shape. */
export function inspectionsOf(building) {
  const known = new Map(building.inspections.map((inspection) => [inspection.id, inspection]));
  const own = finished(building).filter(({ kind }) => kind === "inspection");
  const local = (record) => ({
    ...record.document,
    ...record.provisional,
    inspector: record.user,
    access: record.document.survey.access ?? "exterior",
    status: "provisional",
    record,
  });
  const onServer = building.inspections.map((inspection) => {
    const record = own.find(({ id }) => id === inspection.id);
    if (!record) return inspection;
    if (inspection.status === "pending") return local(record);
    return { ...inspection, survey: record.document.survey, record };
  });
  const unheardOf = own.filter((record) => !known.has(record.id) && !record.scored);
  return [...unheardOf.map(local).reverse(), ...onServer];
}

/** The inspection that a new one supersedes. */
export function latestInspection(building) {
  const usable = inspectionsOf(building).filter(({ record }) => record?.state !== "refused");
  return usable.find(({ id }) => !usable.some(({ supersedes }) => supersedes === id)) ?? null;
}

/** A placard that is stricter than the computed tag stands, until a reviewer decides. */
const tagLeftBy = ({ tag, posted_tag: posted }) => (isStricter(posted, tag) ? posted : tag);

/** The tag that stands, or will once the server has what was recorded here. */
export function expectedTag(building) {
  const unscored = inspectionsOf(building).filter(({ status }) => status === "provisional");
  const tag = strictest([building.tag ?? null, ...unscored.map(tagLeftBy)]);
  return { tag, provisional: tag !== (building.tag ?? null) };
}

export const postedBy = ({ kind, document }) =>
  kind === "posting" ? document.tag : document.posted_tag;

/** The placard on the door, by this tablet's latest word if the server has yet to hear it. */
export function onTheDoor(building) {
  const unheard = finished(building).filter((record) => !record.scored);
  const last = unheard.findLast((record) => record.kind === "posting" || postedBy(record));
  return last ? postedBy(last) : (building.posted_tag ?? null);
}

export const isToDo = (building) =>
  !finished(building).some((record) => !record.scored) &&
  (!building.inspections.length ||
    Boolean(building.reinspection_due_since) ||
    isSentBack(building));

/** Assigned though others have inspected it: a second look, or another try at the door. */
const isSentBack = (building) => Boolean(building.assigned) && !building.seen_by_team;

/** Why the user must hear of the server's word, or null. */
function alertKind({ failed, posted, standing, repost, stricter }) {
  if (failed) return "failed";
  if (posted && posted !== standing) return "differs";
  if (stricter) return "stricter";
  return repost ? "door" : null;
}

/**
 * What the server has said since this user left the door, if it is news. `repost`: the door is
 * still wrong, and the alert stays until that is put right. Otherwise it stays until it is read.
 */
export function alertOf(building) {
  const records = finished(building).filter((record) => record.state !== "refused");
  const record = records.findLast(({ kind }) => kind === "inspection");
  const verdict = building.inspections.find(({ id }) => id === record?.id);
  if (!record?.scored) return null;
  const posted = postedBy(records.at(-1));
  const standing = building.tag ?? null;
  const failed = verdict?.status === "failed";
  const scored = verdict?.status === "scored" ? verdict.tag : standing;
  const repost = posted !== standing && building.needs_posting && onTheDoor(building) !== standing;
  const answered = records.at(-1).kind === "posting" && posted === standing;
  const stricter =
    !answered && verdict?.status === "scored" && isStricter(scored, record.provisional.tag);
  const kind = alertKind({ failed, posted, standing, repost, stricter });
  const key = `${scored}/${standing}/${failed}`;
  if (!kind || (!repost && record.read === key)) return null;
  return { kind, building, record, posted, scored, standing, repost, key };
}

export const allAlerts = (buildings) =>
  [...buildings.values()]
    .filter(({ records }) => records.length)
    .map(alertOf)
    .filter(Boolean);
