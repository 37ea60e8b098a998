// A photo is "held", then "announced" to the server, then "sent" or "refused".
// Its bytes are stored as an ArrayBuffer: Safari has lost Blobs that were kept in IndexedDB.

import { read, write } from "./database.js";
import { nextOrder, tellOtherTabs } from "./records.js";
import { newId, state, update } from "./state.js";

export const MAX_PHOTOS = 100;
const LONG_SIDE_PX = 1600;
const SMALL_SIDE_PX = 240;
const QUALITY = 0.72;

export class NotAPicture extends Error {}

/** Drawing it turns it upright, and leaves the camera's metadata behind. */
async function jpegOf(image, longSidePx) {
  const scale = Math.min(1, longSidePx / Math.max(image.width, image.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.round(image.width * scale));
  canvas.height = Math.max(1, Math.round(image.height * scale));
  const drawing = canvas.getContext("2d");
  drawing.fillStyle = "#fff";
  drawing.fillRect(0, 0, canvas.width, canvas.height);
  drawing.imageSmoothingQuality = "high";
  drawing.drawImage(image, 0, 0, canvas.width, canvas.height);
  // Unlike toBlob, this does not wait for the browser to be idle, which can take seconds.
  const encoded = atob(canvas.toDataURL("image/jpeg", QUALITY).split(",")[1]);
  return Uint8Array.from(encoded, (character) => character.charCodeAt(0)).buffer;
}

export async function addPhoto(recordId, member, file) {
  const image = await createImageBitmap(file).catch(() => Promise.reject(new NotAPicture()));
  const [bytes, small] = [await jpegOf(image, LONG_SIDE_PX), await jpegOf(image, SMALL_SIDE_PX)];
  image.close();
  const photo = {
    id: newId(),
    record: recordId,
    member,
    state: "held",
    order: nextOrder(state.photos),
  };
  await write(["photos", "files"], async ({ photos, files }) => {
    await files.put(bytes, photo.id);
    await files.put(small, `${photo.id}/small`);
    await photos.put(photo);
  });
  state.photos.set(photo.id, photo);
  tellOtherTabs();
  update();
}

export async function removePhoto({ id }) {
  await write(["photos", "files"], ({ photos, files }) =>
    Promise.all([photos.delete(id), files.delete(id), files.delete(`${id}/small`)]),
  );
  state.photos.delete(id);
  tellOtherTabs();
  update();
}

/** The server has it: only the small copy need stay. */
export async function markPhotoSent(photo) {
  const sent = { ...photo, state: "sent", problem: null };
  await write(["photos", "files"], ({ photos, files }) =>
    Promise.all([photos.put(sent), files.delete(photo.id)]),
  );
  state.photos.set(photo.id, sent);
  tellOtherTabs();
  update();
}

export async function photoBlob({ id }, { small = false } = {}) {
  const bytes = await read("files", small ? `${id}/small` : id);
  return bytes && new Blob([bytes], { type: "image/jpeg" });
}
