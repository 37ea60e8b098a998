// How far a record has got, and what to do about one that was refused.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { removePhoto } from "../data/photos.js";
import { amend, change, photosOf, reopen } from "../data/records.js";
import { syncNow } from "../sync/engine.js";
import { Action, Confirmed } from "./parts.js";
import { Thumbnail } from "./photos.js";
import { go } from "./routes.js";

const STATES = {
  queued: N_("Waiting to be sent"),
  refused: N_("Refused by the server"),
  sent: N_("Received by the server"),
  withdrawn: N_("Withdrawn, and not sent"),
};

function Refusal({ record }) {
  const { message, problems } = record.problem;
  const again = () => amend(record, { state: "queued" }).then(() => void syncNow());
  return html`
    <div class="notice error stack">
      <p>${message}</p>
      ${
        problems.length > 0 &&
        html`
          <ul>
            ${problems.map(
              (one) => html`
                <li>${one.path}: ${one.message}</li>
              `,
            )}
          </ul>
        `
      }
      <div class="row">
        ${
          record.draft &&
          html`
            <${Action} class="primary" onClick=${async () => go(["inspect", await reopen(record)])}>
              ${_("Correct it")}
            <//>
          `
        }
        <${Action} onClick=${again}>${_("Send again")}<//>
      </div>
    </div>
  `;
}

function RefusedPhoto({ photo }) {
  const again = () =>
    change("photos", [photo.id], (stored) => stored && { ...stored, state: "held" }).then(
      () => void syncNow(),
    );
  return html`
    <div class="notice error row">
      <${Thumbnail} photo=${photo} />
      <p>${photo.problem.problems[0]?.message ?? photo.problem.message}</p>
      <${Action} onClick=${again}>${_("Send again")}<//>
      <${Confirmed} question=${_("The photo will be lost.")} onClick=${() => removePhoto(photo)}>
        ${_("Remove")}
      <//>
    </div>
  `;
}

export function RecordStatus({ record }) {
  const photos = record.state === "withdrawn" ? [] : photosOf(record);
  const owed = photos.filter((photo) => photo.state !== "sent");
  const counts = { owed: owed.length, total: photos.length };
  return html`
    <p class="record-status" data-state=${record.state}>
      <b>${_(STATES[record.state])}</b>
      ${
        owed.length > 0 &&
        html`
          ${" · "}
          <span class="owed">${_("Photos still to send: {owed} of {total}", counts)}</span>
        `
      }
      ${!owed.length && photos.length > 0 && ` · ${_("Photos received: {total}", counts)}`}
    </p>
    ${
      record.state === "refused" &&
      html`
        <${Refusal} record=${record} />
      `
    }
    ${owed.map(
      (photo) =>
        photo.state === "refused" &&
        html`
          <${RefusedPhoto} key=${photo.id} photo=${photo} />
        `,
    )}
  `;
}
