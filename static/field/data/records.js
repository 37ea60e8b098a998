// A record is an inspection or a posting: "draft", then "queued", then "sent" or "refused".
// It stays in one store throughout, so that no step can lose it between two.

import { toInspection } from "../form/index.js";
import { readAll, write } from "./database.js";
import { byId, currentOwner, newId, ownerKey, state, update } from "./state.js";

const RETRY_SAVE_MS = 3000;
const otherTabs = new BroadcastChannel("quaketag-field");
/** Drafts that are newer on the screen than on the disk. */
const unsaved = new Map();
let saving = null;

export async function loadRecords() {
  const [records, photos] = await Promise.all([readAll("records"), readAll("photos")]);
  const isDraft = (stored) => !stored || stored.state === "draft";
  const all = byId(records);
  for (const [id, record] of unsaved) if (isDraft(all.get(id))) all.set(id, record);
  update({ records: all, photos: byId(photos) });
}
otherTabs.onmessage = () => loadRecords().catch(() => {});

export const tellOtherTabs = () => otherTabs.postMessage("changed");

/** In the order in which they were made, which no clock decides. */
export const recordsWhere = (test) =>
  [...state.records.values()].filter(test).sort((a, b) => a.order - b.order);

export const ownRecords = () => recordsWhere((record) => ownerKey(record) === ownerKey());

export const photosOf = (record) =>
  [...state.photos.values()]
    .filter((photo) => photo.record === record.id)
    .sort((a, b) => a.order - b.order);

export const nextOrder = (items) =>
  [...items.values()].reduce((last, { order }) => Math.max(last, order), 0) + 1;

export const isUnsent = (record) =>
  record.state !== "draft" &&
  (record.state !== "sent" || photosOf(record).some((photo) => photo.state !== "sent"));

const newRecord = (fields) => ({ ...currentOwner(), order: nextOrder(state.records), ...fields });

export function saveDraft(draft) {
  const known =
    state.records.get(draft.id) ?? newRecord({ id: draft.id, kind: "inspection", state: "draft" });
  if (known.state !== "draft") return;
  const record = { ...known, building: draft.building.id, draft };
  state.records.set(record.id, record);
  unsaved.set(record.id, record);
  update({ saving: true });
  flush();
}

/** Resolves once the drafts are on the disk, or the user has been told that they are not. */
export function flush() {
  saving ??= writeDrafts().finally(() => {
    saving = null;
    if (unsaved.size && !state.saveFailed) flush();
  });
  return saving;
}

async function writeDrafts() {
  try {
    while (unsaved.size) {
      const [record] = unsaved.values();
      await write(["records"], async ({ records }) => {
        // Another tab may have finished it meanwhile.
        if (((await records.get(record.id))?.state ?? "draft") === "draft")
          await records.put(record);
      });
      if (unsaved.get(record.id) === record) unsaved.delete(record.id);
    }
    tellOtherTabs();
    update({ saving: false, saveFailed: false });
  } catch {
    update({ saving: false, saveFailed: true });
    setTimeout(flush, RETRY_SAVE_MS);
  }
}

export const hasUnsavedAnswers = () => unsaved.size > 0;

/** Change stored records or photos as they now are on the disk. A change to nothing deletes. */
export async function change(store, ids, changed) {
  const results = await write([store], async (stores) => {
    const all = [];
    for (const id of ids) {
      const result = changed(await stores[store].get(id));
      await (result ? stores[store].put(result) : stores[store].delete(id));
      all.push([id, result]);
    }
    return all;
  });
  for (const [id, result] of results)
    result ? state[store].set(id, result) : state[store].delete(id);
  tellOtherTabs();
  update();
}

export const amend = (record, fields) =>
  change("records", [record.id], (stored) => stored && { ...stored, ...fields });

/** What a finished draft becomes. From here on its document never changes, so a resend is the same. */
export const finishedRecord = (draft, result) => ({
  ...state.records.get(draft.id),
  state: "queued",
  order: nextOrder(state.records),
  draft,
  document: toInspection(draft),
  provisional: { tag: result.tag, reasons: result.reasons },
  problem: null,
});

export async function queue(record) {
  await flush();
  await change("records", [record.id], (stored) =>
    stored && stored.state !== "draft" ? stored : record,
  );
  unsaved.delete(record.id);
}

export const queuePosting = (building, tag) =>
  queue(
    newRecord({
      id: newId(),
      kind: "posting",
      state: "queued",
      building: building.id,
      document: { tag, posted_at: new Date().toISOString() },
    }),
  );

/** Turn a refused record back into a draft, with its photos. Gives the draft's id. */
export async function reopen(record) {
  const id = record.problem?.code === "id_reused" ? newId() : record.id;
  await write(["records", "photos"], async ({ records, photos }) => {
    if ((await records.get(record.id))?.state !== "refused") return;
    await records.delete(record.id);
    await records.put({
      ...record,
      id,
      state: "draft",
      draft: { ...record.draft, id },
      document: null,
    });
    for (const photo of photosOf(record)) await photos.put({ ...photo, record: id });
  });
  await loadRecords();
  tellOtherTabs();
  return id;
}

export async function discard(record) {
  unsaved.delete(record.id);
  await flush();
  await write(["records", "photos", "files"], async ({ records, photos, files }) => {
    // Another tab may have queued what this one still shows as a draft.
    if (((await records.get(record.id))?.state ?? record.state) !== record.state) return;
    await records.delete(record.id);
    for (const { id } of photosOf(record)) {
      await Promise.all([photos.delete(id), files.delete(id), files.delete(`${id}/small`)]);
    }
  });
  await loadRecords();
  tellOtherTabs();
}
