// Emptying the outbox: every record's answers first, then the photos one by one.

import { buildingsOf } from "../data/buildings.js";
import { markPhotoSent, photoBlob } from "../data/photos.js";
import {
  amend,
  change,
  isBeingEdited,
  markLeaving,
  photosOf,
  recordsWhere,
} from "../data/records.js";
import { NoAnswer, Refused, campaignPath, deliver } from "./link.js";

/** Sending these again cannot help. Any other failure is the link's, the server's or the sign-in's. */
const FINAL = ["invalid", "id_reused", "too_large"];
/** What hangs on a building or an inspection would wait for ever for one that is not there. */
const FINAL_FOR_PARTS = [...FINAL, "not_found"];
const FINAL_FOR_CHANGES = [...FINAL_FOR_PARTS, "forbidden", "stale"];
const FAILURES_IN_A_ROW = 4;

const failures = new Map();

const send = (record, method, path, id, body) =>
  deliver(method, campaignPath(record, path), { user: record.user, id, body });

const amendPhotos = (photos, fields) =>
  change(
    "photos",
    photos.map(({ id }) => id),
    (stored) => (stored && stored.state !== "sent" ? { ...stored, ...fields } : stored),
  );

/** For each kind of record: its method, its path, the id that the answer names, and what is final. */
const ROUTES = {
  inspection: ({ id }) => ["POST", "inspections/", id, FINAL],
  posting: ({ id, building }) => [
    "PUT",
    `buildings/${building}/postings/${id}/`,
    id,
    FINAL_FOR_PARTS,
  ],
  withdrawal: ({ of, target, building }) => [
    "POST",
    of === "posting"
      ? `buildings/${building}/postings/${target}/undo/`
      : `inspections/${target}/withdrawal/`,
    target,
    FINAL_FOR_CHANGES,
  ],
  // After a merge these answer with another building's id.
  details: ({ building }) => ["PATCH", `buildings/${building}/details/`, null, FINAL_FOR_CHANGES],
  removal: ({ building }) => ["POST", `buildings/${building}/retirement/`, null, FINAL_FOR_CHANGES],
};

async function sendAnswers(queued) {
  const [record] = await markLeaving([queued]);
  if (!record) return;
  const [method, path, id] = ROUTES[record.kind](record);
  await send(record, method, path, id, record.document);
  await amend(record, { state: "sent", problem: null });
}

async function announce(record, photos) {
  const body = { photos: photos.map(({ id, member }) => ({ id, member })) };
  await send(record, "POST", `inspections/${record.id}/photos/`, record.id, body);
  await amendPhotos(photos, { state: "announced" });
}

async function sendPhoto(record, photo) {
  const body = (await photoBlob(photo)) ?? new Blob();
  await send(record, "PUT", `photos/${photo.id}/`, photo.id, body);
  await markPhotoSent(photo);
}

/** Only inspections may overtake each other: all else builds on the records before it. */
const mustWait = (record, all) =>
  all.some(
    (other) =>
      other.order < record.order &&
      (other.state === "queued" || isBeingEdited(other)) &&
      buildingsOf(other).some((id) => buildingsOf(record).includes(id)) &&
      [other.kind, record.kind].some((kind) => kind !== "inspection"),
  );

/** What can be sent now. Each step names its place in the queue, and what a refusal does to it. */
function steps(user) {
  const records = recordsWhere((record) => record.user === user);
  const found = [];
  for (const record of records) {
    if (record.state === "queued" && !mustWait(record, records)) {
      const refuse = (problem) => amend(record, { state: "refused", problem });
      const final = ROUTES[record.kind](record).at(-1);
      const rank = record.kind === "withdrawal" ? 0 : 1;
      found.push({ key: record.id, rank, run: () => sendAnswers(record), refuse, final });
    }
    if (record.state !== "sent") continue;
    const photos = photosOf(record);
    const refusing = (some) => ({
      refuse: (problem) => amendPhotos(some, { state: "refused", problem }),
      final: FINAL_FOR_PARTS,
    });
    const held = photos.filter((photo) => photo.state === "held");
    if (held.length)
      found.push({
        key: `${record.id}/photos`,
        rank: 0,
        run: () => announce(record, held),
        ...refusing(held),
      });
    for (const photo of photos.filter((one) => one.state === "announced")) {
      found.push({
        key: photo.id,
        rank: 2,
        run: () => sendPhoto(record, photo),
        ...refusing([photo]),
      });
    }
  }
  return found;
}

/**
 * Try each item once. Those that keep failing go last, so that they cannot hold up the rest.
 * Gives {sent, error}: how many steps succeeded, and the last failure if there was one.
 */
export async function sendOutbox(user) {
  const tried = new Set();
  const place = ({ key, rank }) => Math.floor((failures.get(key) ?? 0) / 3) * 3 + rank;
  let [sent, inARow, error] = [0, 0, null];
  while (inARow < FAILURES_IN_A_ROW) {
    const [step] = steps(user)
      .filter(({ key }) => !tried.has(key))
      .sort((a, b) => place(a) - place(b));
    if (!step) break;
    tried.add(step.key);
    try {
      await step.run();
      [sent, inARow] = [sent + 1, 0];
    } catch (failure) {
      if (!(failure instanceof NoAnswer || failure instanceof Refused)) throw failure;
      if (failure instanceof Refused) {
        if (failure.status === 401 || failure.problem.code === "wrong_user") throw failure;
        if (step.final.includes(failure.problem.code)) {
          await step.refuse(failure.problem);
          continue;
        }
      }
      failures.set(step.key, (failures.get(step.key) ?? 0) + 1);
      [inARow, error] = [inARow + 1, failure];
    }
  }
  return { sent, error };
}
