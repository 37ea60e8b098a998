// Bringing the form, the buildings and the server's verdicts to the tablet.

import { keepBuildings, survivorOf } from "../data/buildings.js";
import { saveSetting } from "../data/database.js";
import { change, discard, isUnsent, ownRecords } from "../data/records.js";
import { here, ownerKey, state, update } from "../data/state.js";
import { NoAnswer, ask, campaignPath } from "./link.js";

const IDS_A_REQUEST = 50;
/** Delivered records are kept this far back, so that a later change of their tag is still told. */
const KEPT_RECORDS = 500;

const get = (owner, path) => ask("GET", campaignPath(owner, `field/${path}`), { user: owner.user });

/** The setup or the worklist, downloaded only if it differs from the one held. */
async function refreshed(owner, name) {
  const known = state[name];
  const answer = await get(owner, `${name}/?known=${known?.digest ?? ""}`);
  if (!answer.digest) throw new NoAnswer();
  if (answer.digest === known?.digest) return known;
  await saveSetting(`${name}/${ownerKey(owner)}`, answer);
  if (ownerKey(owner) === ownerKey()) update({ [name]: answer });
  return answer;
}

async function download(owner, query) {
  const found = await get(owner, `buildings/?${new URLSearchParams(query)}`);
  if (!Array.isArray(found.buildings)) throw new NoAnswer();
  return found;
}

/** Keep buildings beyond the worklist, found by `q` or near a position, for the next few days. */
export async function lookUp(query) {
  const owner = here();
  const { buildings } = await download(owner, query);
  await keepBuildings(ownerKey(owner), { buildings: buildings.map((one) => ({ ...one, found_at: Date.now() })) });
}

const FOUND_KEPT_MS = 3 * 24 * 3600 * 1000;

export const awaitedRecords = () => ownRecords().filter((record) => record.state === "sent" && !record.scored);

/** A record is `scored` once the building that the tablet holds takes account of it. */
async function noteVerdicts(awaited, { buildings, merged }) {
  const buildingOf = (record) => buildings.find(({ id }) => id === (merged[record.building] ?? survivorOf(record.building)));
  const isSettled = (record) => {
    const building = buildingOf(record);
    if (!building || record.kind === "posting") return Boolean(building);
    const verdict = building.inspections.find(({ id }) => id === record.id);
    return verdict ? verdict.status !== "pending" : building.has_more;
  };
  const ids = awaited.filter(isSettled).map(({ id }) => id);
  if (ids.length) await change("records", ids, (stored) => stored && { ...stored, scored: true });
}

export async function receive() {
  const owner = here();
  const isCurrent = () => ownerKey(owner) === ownerKey();
  await refreshed(owner, "setup");
  if (!isCurrent()) return;
  const { stamps } = await refreshed(owner, "worklist");
  if (!isCurrent()) return;

  const awaited = awaitedRecords();
  const recorded = new Set(ownRecords().flatMap(({ building }) => [building, survivorOf(building)]));
  const held = [...state.buildings.values()];
  const unlisted = held.filter(({ id }) => !(id in stamps));
  const isWanted = ({ id, found_at: at }) => recorded.has(id) || Math.abs(Date.now() - at) < FOUND_KEPT_MS;
  const wanted = new Set([
    ...awaited.map(({ building }) => survivorOf(building)),
    ...Object.keys(stamps).filter((id) => state.buildings.get(id)?.stamp !== stamps[id]),
    // These may have been merged, or taken from this user.
    ...unlisted.filter((one) => isWanted(one) && !one.merged_into && !one.unlisted && !one.found_at).map(({ id }) => id),
  ]);
  const ids = [...wanted];
  for (let start = 0; start < ids.length && isCurrent(); start += IDS_A_REQUEST) {
    const found = await download(owner, ids.slice(start, start + IDS_A_REQUEST).map((id) => ["id", id]));
    const buildings = found.buildings.map((one) => ({ ...one, unlisted: !(one.id in stamps) }));
    await keepBuildings(ownerKey(owner), { buildings, merged: found.merged });
    await noteVerdicts(awaited, found);
  }
  if (!isCurrent()) return;
  const gone = unlisted.filter((one) => !isWanted(one)).map(({ id }) => id);
  if (gone.length) await keepBuildings(ownerKey(owner), { gone });
  for (const old of ownRecords().slice(0, -KEPT_RECORDS)) if (old.scored && !isUnsent(old)) await discard(old);
}
