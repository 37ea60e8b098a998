// The outbox as a file, for when there is no network. docs/developers/api.md gives its format.

import { photoBlob } from "../data/photos.js";
import { markLeaving, photosOf } from "../data/records.js";
import { state } from "../data/state.js";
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

async function outboxFile(records) {
  const [{ user, campaign }] = records;
  const [items, files] = [[], []];
  for (const record of records) {
    const photos = photosOf(record).filter((photo) => photo.state !== "sent");
    for (const photo of photos) {
      // One that cannot be read is still listed, so that the server shows it as owed.
      const blob = await photoBlob(photo).catch(() => null);
      if (blob) files.push([`photos/${photo.id}.jpg`, blob]);
    }
    const notes = photos.map((photo) => ({ id: photo.id, member: photo.member }));
    items.push({ kind: record.kind, ...ITEMS[record.kind](record, notes) });
  }
  const listing = new Blob([JSON.stringify({ ...FORMAT, campaign, user, items })]);
  const stamp = new Date().toISOString().slice(0, 19).replace(/\D/g, "");
  const name = `quaketag-${campaign}-${user.replace(/[^\p{L}\p{N}]/gu, "_")}-${stamp}.zip`;
  return new File([await zipOf([["outbox.json", listing], ...files])], name, {
    type: "application/zip",
  });
}

export const saveOutboxFile = async (records) => download(await markLeaving(records));

/** For an inspection that the device refused to queue, and that so remains a draft. */
export async function saveUnqueued(record) {
  state.records.get(record.id).onlyHere = false;
  await download([record]);
}

async function download(records) {
  const file = await outboxFile(records);
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: file.name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}
