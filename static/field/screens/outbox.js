// What the server does not have yet, and the file that takes it there when no network will.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { nameOf, postedBy, survivorOf } from "../data/buildings.js";
import { isUnsent, ownRecords, recordsWhere } from "../data/records.js";
import { ownerKey, state } from "../data/state.js";
import { syncNow } from "../sync/engine.js";
import { partsOf, saveOutboxFile } from "../sync/outbox-file.js";
import { Action, PlacardBadge, timeText } from "./parts.js";
import { RecordStatus } from "./record-status.js";
import { href } from "./routes.js";

const SHOWN_SENT = 50;
const LINKS = {
  unknown: N_("Connecting…"),
  online: N_("Connected"),
  offline: N_("No connection"),
  "signed-out": N_("Not signed in"),
};

export const linkText = () => _(LINKS[state.link]);

function Item({ record, buildings }) {
  const building = buildings?.get(survivorOf(record.building)) ??
    record.draft?.building ?? { id: record.building };
  return html`
    <li class="card stack record">
      <div class="row spread">
        <a class="record-name" href=${href("building", building.id)}>${nameOf(building)}</a>
        <span class="row">
          <small>
            ${
              record.kind === "posting"
                ? _("Placard changed")
                : timeText(record.document.inspected_at)
            }
          </small>
          <${PlacardBadge} tag=${postedBy(record)} />
        </span>
      </div>
      <${RecordStatus} record=${record} />
    </li>
  `;
}

function FileButtons({ records }) {
  const parts = partsOf(records);
  const label = (part) =>
    parts.length > 1
      ? _("Save file {part} of {total}", { part, total: parts.length })
      : _("Save to a file");
  const failure = _("The file could not be made. Try again.");
  return parts.map(
    (part, index) => html`
      <${Action} failure=${failure} onClick=${() => saveOutboxFile(part)}>${label(index + 1)}<//>
    `,
  );
}

/** Records of another user of this tablet, or of another campaign. */
function Elsewhere() {
  const others = recordsWhere(
    (record) => ownerKey(record) !== ownerKey() && (record.state === "draft" || isUnsent(record)),
  );
  return [...new Set(others.map((record) => ownerKey(record)))].map((key) => {
    const records = others.filter((record) => ownerKey(record) === key);
    const [{ user, campaign }] = records;
    const finished = records.filter(isUnsent);
    const values = {
      user,
      campaign,
      unsent: finished.length,
      drafts: records.length - finished.length,
    };
    return html`
      <section class="notice warning banner" data-banner="elsewhere">
        <p>
          ${_(
            "This device also holds work by {user} in the campaign {campaign}. Unsent: {unsent}. Unfinished: {drafts}. It is sent only while that user is signed in.",
            values,
          )}
        </p>
        <${FileButtons} records=${finished} />
      </section>
    `;
  });
}

export function OutboxScreen({ buildings }) {
  const records = ownRecords();
  const unsent = records.filter(isUnsent);
  const sent = records.filter((record) => record.state === "sent" && !isUnsent(record));
  const drafts = records.length - unsent.length - sent.length;
  const list = (name, some) => html`
    <ul class="stack plain ${name}">
      ${some.map(
        (one) => html`
          <${Item} key=${one.id} record=${one} buildings=${buildings} />
        `,
      )}
    </ul>
  `;
  return html`
    <div class="row spread title">
      <h1>${_("Outbox")}</h1>
      <button type="button" class="primary" onClick=${syncNow}>${_("Send now")}</button>
    </div>
    <p class="notice outbox-summary ${unsent.length ? "" : "success"}" role="status">
      ${
        unsent.length
          ? _("Not yet on the server: {count}. The app keeps trying while it is open.", {
              count: unsent.length,
            })
          : _("Everything that you have finished is on the server.")
      }
    </p>
    ${
      drafts > 0 &&
      html`
        <p class="notice warning">
          ${_("Unfinished inspections are not sent. You have {count} in the list of buildings.", {
            count: drafts,
          })}
        </p>
      `
    }
    ${
      unsent.length > 0 &&
      html`
        <section class="card banner">
          <p>
            ${_(
              "No network at all? Save the outbox to a file, and give it to the coordinator. Sending it later as well does no harm.",
            )}
          </p>
          <${FileButtons} records=${unsent} />
        </section>
        ${list("unsent", unsent)}
      `
    }
    <${Elsewhere} />
    ${
      sent.length > 0 &&
      html`
        <h2>${_("Sent")}</h2>
        ${list("sent", sent.slice(-SHOWN_SENT).reverse())}
      `
    }
  `;
}
