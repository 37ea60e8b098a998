// Buildings that were added on a tablet: their details, corrected, and their removal.

import { DETAILS, detailsOf } from "./buildings.js";
import { change, flush, isOnlyHere, queueNew } from "./records.js";
import { state } from "./state.js";
import { setAside } from "./withdrawals.js";

const TEXTS = ["name", "address", "use"];
const POSITION = ["latitude", "longitude"];

const mayBeOnServer = ({ id, records, arriving }) =>
  state.buildings.has(id) ||
  arriving.length > 0 ||
  records.some(
    (record) => record.kind !== "inspection" || !isOnlyHere(state.records.get(record.id)),
  );

/** Only what was changed is sent, so that a coordinator's corrections stay. */
async function queueChanges(building, corrected) {
  const valueOf = (one, key) => one[key] ?? (TEXTS.includes(key) ? "" : null);
  const differs = (key) => valueOf(building, key) !== valueOf(corrected, key);
  const keys = DETAILS.filter((key) =>
    POSITION.includes(key) ? POSITION.some(differs) : differs(key),
  );
  const values = (one) => Object.fromEntries(keys.map((key) => [key, valueOf(one, key)]));
  if (keys.length)
    await queueNew("details", building, values(corrected), { replaced: values(building) });
}

export async function correctDetails(building, details) {
  const corrected = { ...details, id: building.id };
  const named = (part) => part && { ...part, building: detailsOf(corrected) };
  const renamed = (record) => ({
    ...record,
    draft: named(record.draft),
    document: named(record.document),
    before: record.before?.building === building.id ? renamed(record.before) : record.before,
  });
  await flush();
  await change(
    "records",
    building.records.filter(({ draft }) => draft).map(({ id }) => id),
    (stored) => (stored && isOnlyHere(stored) ? renamed(stored) : stored),
  );
  if (mayBeOnServer(building)) await queueChanges(building, corrected);
}

/** Its drafts are set aside, and bring it back with them. */
export async function removeBuilding(building, reason) {
  await flush();
  if (mayBeOnServer(building)) await queueNew("removal", building, { reason });
  for (const record of building.records) if (record.state === "draft") await setAside(record);
}
