// Bringing the form, the buildings and the server's verdicts to the tablet.

import { buildingsOf, keepBuildings, survivorOf } from "../data/buildings.js";
import { saveSetting } from "../data/database.js";
import { change, discard, isUnsent, ownRecords } from "../data/records.js";
import { config, currentOwner, ownerKey, state, update } from "../data/state.js";
import { NoAnswer, requestJson, campaignPath } from "./link.js";

const IDS_A_REQUEST = 50;
/** Delivered records are kept this far back, so that a later change of their tag is still told. */
const KEPT_RECORDS = 500;
const FOUND_KEPT_MS = 3 * 24 * 3600 * 1000;

const get = (owner, path) =>
  requestJson("GET", campaignPath(owner, `field/${path}`), { user: owner.user });

/** The setup or the worklist, downloaded only if it differs from the one held. */
async function refreshed(owner, name) {
  const known = state[name];
  const answer = await get(owner, `${name}/?known=${known?.digest ?? ""}`);
  if (!answer.digest) throw new NoAnswer();
  if (answer.digest === known?.digest) return known;
  // An upgraded server's form may be beyond this release, which keeps its own until it is restarted.
  if (known && answer.definition?.version > config.definition_version) return known;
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
  const owner = currentOwner();
  const { buildings } = await download(owner, query);
  await keepBuildings(ownerKey(owner), {
    buildings: buildings.map((one) => ({ ...one, found_at: Date.now() })),
  });
}

const sentRecords = () => ownRecords().filter((record) => record.state === "sent");

export const awaitedRecords = () => sentRecords().filter((record) => !record.scored);

function fateOfWithdrawal({ target, moved_to: movedTo }, building) {
  if (building?.inspections.some(({ id, withdrawn }) => id === target && !withdrawn)) return "lost";
  const there = state.buildings.get(survivorOf(movedTo));
  return there?.inspections?.some(({ status }) => status === "pending") ? "pending" : "scored";
}

/** "scored" once the building takes account of the record; "lost" if the server has forgotten it. */
function fateOf(record, building) {
  if (record.of === "inspection") return fateOfWithdrawal(record, building);
  if (record.kind !== "inspection") return "scored";
  const verdict = building?.inspections.find(({ id }) => id === record.id);
  if (verdict) return verdict.status === "pending" ? "pending" : "scored";
  return building?.has_more ? "scored" : "lost";
}

/** A server that was restored from a backup has lost what came after it: that is sent again. */
async function noteFates(sent, askedIds, { buildings, merged }) {
  const fates = { scored: [], lost: [], pending: [] };
  for (const record of sent) {
    const id = [record.building, survivorOf(record.building)].find((one) => askedIds.includes(one));
    if (!id) continue;
    const fate = fateOf(
      record,
      buildings.find((building) => building.id === (merged[id] ?? id)),
    );
    if (fate !== "scored" || !record.scored) fates[fate].push(record.id);
  }
  const set = (ids, fields) =>
    ids.length && change("records", ids, (stored) => stored && { ...stored, ...fields });
  await set(fates.scored, { scored: true });
  await set(fates.lost, { state: "queued", scored: false });
}

/** The ids to download, the most pressing first, and those that need no longer be held. */
function differences(stamps) {
  const recorded = new Set(
    ownRecords()
      .flatMap(buildingsOf)
      .flatMap((id) => [id, survivorOf(id)]),
  );
  const unlisted = [...state.buildings.values()].filter(({ id }) => !(id in stamps));
  const isKept = ({ id, found_at: at }) =>
    recorded.has(id) || Math.abs(Date.now() - at) < FOUND_KEPT_MS;
  // The first release kept buildings without their placards.
  const isCurrent = (held, stamp) => held?.stamp === stamp && held.placard;
  const changed = Object.keys(stamps).filter(
    (id) => !isCurrent(state.buildings.get(id), stamps[id]),
  );
  const wanted = [
    // Where an inspection was moved to comes before where it was, which settles its fate.
    ...awaitedRecords().flatMap((record) => buildingsOf(record).reverse().map(survivorOf)),
    // These have just left the list: they may have been merged.
    ...unlisted
      .filter((one) => isKept(one) && !one.merged_into && !one.unlisted && !one.found_at)
      .map(({ id }) => id),
    ...changed.filter((id) => /(user|team)$/.test(stamps[id])),
    ...changed,
  ];
  return {
    wanted: [...new Set(wanted)],
    gone: unlisted.filter((one) => !isKept(one)).map(({ id }) => id),
  };
}

export async function receive() {
  const owner = currentOwner();
  const isCurrent = () => ownerKey(owner) === ownerKey();
  await refreshed(owner, "setup");
  if (!isCurrent()) return;
  const { stamps } = await refreshed(owner, "worklist");
  if (!isCurrent()) return;

  const sent = sentRecords();
  const { wanted, gone } = differences(stamps);
  if (gone.length) await keepBuildings(ownerKey(owner), { gone });
  for (let start = 0; start < wanted.length && isCurrent(); start += IDS_A_REQUEST) {
    const ids = wanted.slice(start, start + IDS_A_REQUEST);
    const found = await download(
      owner,
      ids.map((id) => ["id", id]),
    );
    const buildings = found.buildings.map((one) => ({ ...one, unlisted: !(one.id in stamps) }));
    await keepBuildings(ownerKey(owner), { buildings, merged: found.merged });
    await noteFates(sent, ids, found);
  }
  for (const old of ownRecords().slice(0, -KEPT_RECORDS))
    if (old.scored && !isUnsent(old)) await discard(old);
}
