// The outbox as a file, for when there is no network. docs/developers/api.md gives its format.

import { photoBlob } from "../data/photos.js";
import { markLeaving, markStaying, photosOf } from "../data/records.js";
import { newId, state } from "../data/state.js";
import { handOver } from "./hand-over.js";
import { zipOf } from "./zip.js";

const FORMAT = { format: "quaketag-outbox", version: 1 };
/** Well within what the server takes in one file. */
const RECORDS_A_FILE = 200;
const PHOTOS_A_FILE = 300;

const ITEMS = {
  inspection: ({ document }, photos) => ({ inspection: document, photos }),
  posting: ({ id, building, document }) => ({ id, building, ...document }),
  withdrawal: ({ of, target, building, document }) =>
    of === "posting"
      ? { kind: "posting-undo", id: target, building, ...document }
      : { id: target, ...document },
  details: ({ building, document, replaced }) => ({ building, before: replaced, after: document }),
  removal: ({ building, document }) => ({ building, ...document }),
};

/** One user's records of one campaign, in as many parts as they need files. */
export function partsOf(records) {
  const parts = [];
  let photos = Infinity;
  for (const record of records) {
    const more = photosOf(record).length;
    if (photos + more > PHOTOS_A_FILE || parts.at(-1).length === RECORDS_A_FILE)
      [photos] = [0, parts.push([])];
    parts.at(-1).push(record);
    photos += more;
  }
  return parts;
}

const unsentPhotos = (record) => photosOf(record).filter((photo) => photo.state !== "sent");

function listingOf(records) {
  const [{ user, campaign }] = records;
  const items = records.map((record) => {
    const notes = unsentPhotos(record).map(({ id, member }) => ({ id, member }));
    return { kind: record.kind, ...ITEMS[record.kind](record, notes) };
  });
  return JSON.stringify({ ...FORMAT, campaign, user, items });
}

async function outboxFile(records, listing) {
  const [{ user, campaign }] = records;
  const files = [["outbox.json", new Blob([listing])]];
  for (const photo of records.flatMap(unsentPhotos)) {
    // One that cannot be read is still listed, so that the server shows it as owed.
    const blob = await photoBlob(photo).catch(() => null);
    if (blob) files.push([`photos/${photo.id}.jpg`, blob]);
  }
  const stamp = new Date().toISOString().slice(0, 19).replace(/\D/g, "");
  const name = `quaketag-${campaign}-${user.replace(/[^\p{L}\p{N}]/gu, "_")}-${stamp}.zip`;
  return new File([await zipOf(files)], name, { type: "application/zip" });
}

/** A file that took so long to make that the tap had expired. The next tap shares it at once. */
let ready = null;

/** @returns {Promise<import("./hand-over.js").Outcome>} */
async function save(records) {
  const listing = listingOf(records);
  const file = ready?.listing === listing ? ready.file : await outboxFile(records, listing);
  ready = null;
  const outcome = await handOver(file);
  if (outcome === "expired") ready = { listing, file };
  return outcome;
}

/** Marked first, because the app may be killed while the share sheet is open. */
export async function saveOutboxFile(records) {
  const offer = newId();
  const outcome = await save(await markLeaving(records, offer));
  if (outcome !== "given") await markStaying(records, offer);
  return outcome;
}

/** For an inspection that the device refused to queue, and that so remains a draft. */
export async function saveUnqueued(record) {
  const { onlyHere } = state.records.get(record.id);
  state.records.get(record.id).onlyHere = false;
  const outcome = await save([record]);
  const now = state.records.get(record.id);
  if (outcome !== "given" && now?.state === "draft") now.onlyHere = onlyHere;
  return outcome;
}
