import { _ } from "../../shared/i18n.js";
import { html, useEffect, useState } from "../../shared/view.js";
import { MAX_PHOTOS, NotAPicture, addPhoto, photoBlob, removePhoto } from "../data/photos.js";
import { photosOf } from "../data/records.js";
import { Confirmed } from "./parts.js";

export function Thumbnail({ photo }) {
  const [url, setUrl] = useState(null);
  useEffect(() => {
    const made = photoBlob(photo, { small: true }).then(
      (blob) => blob && URL.createObjectURL(blob),
      () => null,
    );
    made.then(setUrl);
    return () => made.then((address) => address && URL.revokeObjectURL(address));
  }, [photo.id]);
  const text = photo.member
    ? _("Photo of member {label}", { label: photo.member })
    : _("Photo of the building");
  return html`
    <span class="thumbnail">
      ${
        url &&
        html`
          <img src=${url} alt=${text} />
        `
      }
    </span>
  `;
}

/** A draft's photos of one member, or all of them where `member` is empty: a label can change. */
export function Photos({ recordId, member }) {
  const [problem, setProblem] = useState(null);
  const [busy, setBusy] = useState(false);
  const all = () => photosOf({ id: recordId });

  async function add(file) {
    if (all().length >= MAX_PHOTOS)
      return setProblem(_("An inspection can have at most {limit} photos.", { limit: MAX_PHOTOS }));
    return addPhoto(recordId, member, file).catch((error) =>
      setProblem(
        error instanceof NotAPicture
          ? _("{name} is not a picture that this browser can read. Set the camera to JPEG.", {
              name: file.name,
            })
          : _(
              "The photo is not saved: the device refused to store it. Free some space, and take it again.",
            ),
      ),
    );
  }
  async function chosen({ currentTarget: input }) {
    const files = [...input.files];
    setProblem(null);
    setBusy(true);
    for (const file of files) await add(file);
    input.value = "";
    setBusy(false);
  }
  const item = (photo) => html`
    <li key=${photo.id}>
      <${Thumbnail} photo=${photo} />
      ${
        photo.member !== member &&
        html`
          <small>${photo.member}</small>
        `
      }
      <${Confirmed} question=${_("The photo will be lost.")} onClick=${() => removePhoto(photo)}>
        ${_("Remove")}
      <//>
    </li>
  `;
  const shown = all().filter((photo) => !member || photo.member === member);
  return html`
    <div class="photos stack" aria-busy=${String(busy)}>
      ${
        shown.length > 0 &&
        html`
          <ul class="photo-list">
            ${shown.map(item)}
          </ul>
        `
      }
      <div class="row">
        <label class="button picker">
          ${_("Take a photo")}
          <input type="file" accept="image/*" capture="environment" onChange=${chosen} />
        </label>
        <label class="button picker">
          ${_("Choose photos")}
          <input type="file" accept="image/*" multiple onChange=${chosen} />
        </label>
        ${
          busy &&
          html`
            <span role="status">${_("Saving the photo…")}</span>
          `
        }
      </div>
      ${
        problem &&
        html`
          <p class="notice error" role="alert">${problem}</p>
        `
      }
    </div>
  `;
}
