// A record is an inspection, a posting, a withdrawal, or a building's "details" or "removal". It is
// "draft", then "queued", then "sent" or "refused"; or "withdrawn" before it has left the tablet.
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
  !["draft", "withdrawn"].includes(record.state) &&
  (record.state !== "sent" || photosOf(record).some((photo) => photo.state !== "sent"));

/** A finished inspection that is open again. `before` is the record as it was. */
export const isBeingEdited = (record) => record.state === "draft" && Boolean(record.before);

/** Whether the server cannot have it. The first release kept no such note, so of its queue it can. */
export const isOnlyHere = (record) =>
  record.state === "refused" || (record.onlyHere ?? record.state === "draft");

const newRecord = (fields) => ({
  ...currentOwner(),
  order: nextOrder(state.records),
  onlyHere: true,
  ...fields,
});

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

/** In memory at least: a full disk must not keep work on the tablet. */
async function mark(records, marked) {
  const ids = records.map(({ id }) => id);
  await change("records", ids, (stored) =>
    stored?.state === "draft" ? stored : marked(stored),
  ).catch(() => ids.forEach((id) => state.records.set(id, marked(state.records.get(id)))));
  return ids.map((id) => state.records.get(id));
}

/**
 * Call before records go to the server or into a file. Gives those that are still to go.
 * `offer` names a way out that the user may yet cancel; it is noted while it is the only one.
 */
export async function markLeaving(records, offer = null) {
  const left = (record) =>
    (record?.onlyHere && record.state !== "withdrawn") || record?.offer
      ? { ...record, onlyHere: false, offer: record.onlyHere ? offer : null }
      : record;
  return (await mark(records, left)).filter((record) => record && isUnsent(record));
}

/** The offer was cancelled, so what has not left in another way is only here again. */
export const markStaying = (records, offer) =>
  mark(records, (record) =>
    record?.offer === offer ? { ...record, onlyHere: true, offer: null } : record,
  );

/** What a finished draft becomes. Once it has left, its document never changes, so a resend is the same. */
export function finishedRecord(draft, result) {
  const { before, ...record } = state.records.get(draft.id);
  return {
    ...record,
    state: "queued",
    onlyHere: isOnlyHere(record),
    order: before?.building === record.building ? before.order : nextOrder(state.records),
    draft,
    document: toInspection(draft),
    provisional: { tag: result.tag, reasons: result.reasons },
    problem: null,
  };
}

export async function queue(record) {
  await flush();
  await change("records", [record.id], (stored) =>
    stored && stored.state !== "draft" ? stored : record,
  );
  unsaved.delete(record.id);
}

export const queueNew = (kind, building, document, more = {}) =>
  queue(
    newRecord({ id: newId(), kind, state: "queued", building: building.id, document, ...more }),
  );

/** Turn an inspection back into a draft, with its photos. Gives its id, or null if it has left. */
export async function reopen(record) {
  const id = record.problem?.code === "id_reused" ? newId() : record.id;
  const isOpen = await write(["records", "photos"], async ({ records, photos }) => {
    const stored = await records.get(record.id);
    if (!["queued", "refused"].includes(stored?.state) || !isOnlyHere(stored)) return false;
    await records.delete(record.id);
    await records.put({
      ...stored,
      id,
      state: "draft",
      onlyHere: true,
      draft: { ...stored.draft, id, is_dated: true },
      document: null,
      before: id === record.id ? stored : null,
    });
    for (const photo of photosOf(record)) await photos.put({ ...photo, record: id });
    return true;
  });
  await loadRecords();
  tellOtherTabs();
  return isOpen ? id : null;
}

/** Return an inspection that is being edited to the outbox, as it was. */
export async function discardChanges({ id }) {
  unsaved.delete(id);
  await flush();
  await change("records", [id], (stored) =>
    stored && isBeingEdited(stored) ? stored.before : stored,
  );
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
