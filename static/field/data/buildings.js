// The buildings that the tablet holds, joined with what it has itself recorded of them.

import { _ } from "../../shared/i18n.js";
import { isStricter } from "../form/placard.js";
import { strictness } from "../scoring/tags.js";
import { write } from "./database.js";
import { ownRecords, photosOf } from "./records.js";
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

export const DETAILS = [
  "name",
  "address",
  "latitude",
  "longitude",
  "use",
  "dwellings",
  "occupants",
];

/** What an inspection says of its building. */
export const detailsOf = (building) =>
  Object.fromEntries(
    ["id", ...DETAILS]
      .map((key) => [key, building[key]])
      .filter(([, value]) => value != null && value !== ""),
  );

export const strictest = (tags) =>
  tags.reduce((a, b) => (strictness(b) > strictness(a) ? b : a), null);

/** The buildings that a record bears on: a move has two. */
export const buildingsOf = (record) =>
  record.moved ? [record.building, record.moved_to] : [record.building];

function addRecord(all, record) {
  const { kind, document, scored, moved } = record;
  // One that was added here is known only by its records until the server has it.
  const held = (id, details) => {
    if (!all.has(id))
      all.set(id, {
        ...details,
        id,
        inspections: [],
        records: [],
        arriving: [],
        added: Boolean(details),
      });
    return all.get(id);
  };
  const building = held(survivorOf(record.building), record.draft?.building);
  building.records.push(record);
  // On the server too, an inspection brings a removed building back.
  if (kind === "inspection" && record.state !== "sent") building.retired_at = null;
  if (scored) return;
  if (moved)
    held(survivorOf(record.moved_to), document.building.id && document.building).arriving.push(
      moved,
      ...(record.moved_too ?? []),
    );
  if (kind === "details") Object.assign(building, document);
  if (kind === "removal" && record.state !== "refused") building.retired_at = "soon";
}

/**
 * Each building by id, with the user's own `records` of it, oldest first, and the inspections
 * `arriving` from a wrong building.
 */
export function allBuildings() {
  const all = new Map();
  for (const building of state.buildings.values()) {
    if (!building.merged_into) all.set(building.id, { ...building, records: [], arriving: [] });
  }
  for (const record of ownRecords()) if (record.state !== "withdrawn") addRecord(all, record);
  for (const [id, building] of all) if (building.retired_at) all.delete(id);
  return all;
}

export const draftOf = (building) =>
  building.records.findLast((record) => record.state === "draft");

/** Its finished inspections and postings. */
const finished = (building) =>
  building.records.filter(
    (record) => record.state !== "draft" && ["inspection", "posting"].includes(record.kind),
  );

export const withdrawalOf = (building, { id }) =>
  building.records.findLast(({ target, visit }) => target === id || visit?.includes(id));

export const isSameVisit = (one, other) =>
  Date.parse(one.inspected_at) === Date.parse(other.inspected_at);

/** Inspections made here and those the server knows, newest first, in one shape, withdrawn or not. */
export function historyOf(building) {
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
    if (inspection.status === "pending")
      return { ...local(record), withdrawn: inspection.withdrawn };
    return { ...inspection, survey: record.document.survey, record };
  });
  const unheardOf = own.filter((record) => !known.has(record.id) && !record.scored);
  const arriving = (building.arriving ?? [])
    .filter(
      (one) =>
        !onServer.some(
          (other) =>
            other.status === "scored" &&
            !other.withdrawn &&
            other.tag === one.tag &&
            isSameVisit(one, other),
        ),
    )
    .map((one) => ({
      ...one,
      status: "provisional",
      supersedes: null,
      posted_tag: null,
      arriving: true,
    }));
  return [...arriving, ...unheardOf.map(local).reverse(), ...onServer].map((inspection) => {
    const withdrawal = withdrawalOf(building, inspection);
    return withdrawal ? { ...inspection, withdrawn: true, withdrawal } : inspection;
  });
}

export const inspectionsOf = (building) =>
  historyOf(building).filter(({ withdrawn }) => !withdrawn);

/** What an inspection or draft corrects, latest first: earlier accounts of the same visit. */
export function correctedBy(building, inspection) {
  const all = historyOf(building);
  const chain = [];
  const before = ({ supersedes }) =>
    all.find(
      (one) => one.id === supersedes && isSameVisit(one, inspection) && !chain.includes(one),
    );
  for (let earlier = before(inspection); earlier; earlier = before(earlier)) chain.push(earlier);
  return chain;
}

/** The records of its visit that are not withdrawn, oldest first. */
export function visitOf(building, inspection) {
  const firstOf = (one) => (correctedBy(building, one).at(-1) ?? one).id;
  const first = firstOf(inspection);
  return inspectionsOf(building)
    .filter((one) => !one.arriving && isSameVisit(one, inspection) && firstOf(one) === first)
    .reverse();
}

export const photosKeptBy = (building, inspection) =>
  correctedBy(building, inspection).reverse().flatMap(photosOf);

/** The inspection that a new one supersedes. */
export function latestInspection(building) {
  const usable = inspectionsOf(building).filter(
    ({ record, arriving }) => record?.state !== "refused" && !arriving,
  );
  return usable.find(({ id }) => !usable.some(({ supersedes }) => supersedes === id)) ?? null;
}

/** A placard that is stricter than the computed tag stands, until a reviewer decides. */
const tagLeftBy = ({ tag, posted_tag: posted }) => (isStricter(posted, tag) ? posted : tag);

/** The server's tag after the withdrawals that it has yet to hear of. None relaxes yellow or red. */
function serversTag(building, history) {
  const { tag = null, decision } = building;
  const leaving = history.filter(({ withdrawal }) => withdrawal && !withdrawal.scored);
  if (!leaving.length) return tag;
  const left = history.filter((one) => !one.withdrawn && one.status === "scored");
  const restricting = tag === "green" ? null : tag;
  // A decision falls with an inspection that spoke for it, and what it had relaxed returns.
  const spokeForIt = (one) =>
    decision.inspection
      ? decision.inspection === one.id
      : Date.parse(one.received_at) < Date.parse(decision.created_at) &&
        !isStricter(one.tag, decision.tag);
  if (decision && leaving.some(spokeForIt)) return strictest([restricting, ...left.map(tagLeftBy)]);
  return restricting ?? (left.some((one) => one.tag === "green") ? tag : null);
}

/** The tag that stands, or will once the server has what was recorded here. */
export function expectedTag(building) {
  const history = historyOf(building);
  const unscored = history
    .filter(({ status }) => status === "provisional")
    .map((one) => (one.withdrawn && tagLeftBy(one) === "green" ? null : tagLeftBy(one)));
  const tag = strictest([serversTag(building, history), ...unscored]);
  return { tag, provisional: tag !== (building.tag ?? null) };
}

export const postedBy = ({ kind, document }) =>
  kind === "posting" ? document.tag : document.posted_tag;

/**
 * The placard on the door, by this tablet's latest word if the server has yet to hear it. That of
 * a withdrawn inspection is still there; a withdrawn posting never was.
 */
export function onTheDoor(building) {
  const all = finished(building).filter((record) => record.kind === "posting" || postedBy(record));
  let door = building.posted_tag ?? null;
  for (const record of all) {
    const withdrawal = record.kind === "posting" && withdrawalOf(building, record);
    if (!withdrawal && !record.scored) door = postedBy(record);
    else if (withdrawal && !withdrawal.scored && record === all.at(-1))
      door = record.replaced ?? null;
  }
  return door;
}

export const isToDo = (building) => {
  const counting = inspectionsOf(building);
  const isUnheard = (record) => !record.scored && !withdrawalOf(building, record);
  return (
    !finished(building).some(isUnheard) &&
    !building.arriving.length &&
    (!counting.length || Boolean(building.reinspection_due_since) || isSentBack(building))
  );
};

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
  const records = finished(building).filter(
    (record) => record.state !== "refused" && !withdrawalOf(building, record),
  );
  const record = records.findLast(({ kind }) => kind === "inspection");
  const verdict = building.inspections.find(({ id }) => id === record?.id);
  if (!record?.scored || verdict?.withdrawn) return null;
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
