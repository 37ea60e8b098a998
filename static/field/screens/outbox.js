// What the server does not have yet, and the file that takes it there when no network will.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { nameOf, postedBy, survivorOf, withdrawalOf } from "../data/buildings.js";
import { isBeingEdited, isUnsent, ownRecords, recordsWhere } from "../data/records.js";
import { ownerKey, state } from "../data/state.js";
import { syncNow } from "../sync/engine.js";
import { partsOf, saveOutboxFile } from "../sync/outbox-file.js";
import { RecordMistakes } from "./mistakes.js";
import { PlacardBadge, timeText } from "./parts.js";
import { RecordStatus } from "./record-status.js";
import { href } from "./routes.js";
import { SaveFile } from "./save-file.js";

const SHOWN_SENT = 50;
const LINKS = {
  unknown: N_("Connecting…"),
  online: N_("Connected"),
  offline: N_("No connection"),
  "signed-out": N_("Not signed in"),
};

const KINDS = {
  posting: N_("Placard changed"),
  details: N_("Building's details"),
  removal: N_("Building removed"),
};
const WITHDRAWALS = {
  inspection: N_("Inspection withdrawn"),
  posting: N_("Placard change withdrawn"),
};

export const linkText = () => _(LINKS[state.link]);

/** Unsent, or taken out of the queue to be edited. */
export const isOwed = (record) => isUnsent(record) || isBeingEdited(record);

/** Also of a building that has been removed, and is known only by a record. */
function buildingNamed(id, buildings) {
  const named = ({ draft, document }) => draft?.building ?? document?.building;
  return (
    buildings?.get(survivorOf(id)) ??
    state.buildings.get(id) ??
    ownRecords()
      .map(named)
      .findLast((one) => one?.id === id) ?? { id }
  );
}

function description(record, buildings) {
  if (record.moved)
    return _("Inspection moved to {building}", {
      building: nameOf(buildingNamed(record.moved_to, buildings)),
    });
  if (record.kind !== "inspection") return _(WITHDRAWALS[record.of] ?? KINDS[record.kind]);
  return record.document ? timeText(record.document.inspected_at) : _("Unfinished");
}

function Item({ record, buildings }) {
  const building = buildings?.get(survivorOf(record.building));
  const name = nameOf(buildingNamed(record.building, buildings));
  const hasPlacard = record.document && ["inspection", "posting"].includes(record.kind);
  return html`
    <li class="card stack record" data-kind=${record.kind}>
      <div class="row spread">
        ${
          building
            ? html`<a class="record-name" href=${href("building", building.id)}>${name}</a>`
            : html`<span class="record-name">${name}</span>`
        }
        <span class="row">
          <small>${description(record, buildings)}</small>
          ${
            building && withdrawalOf(building, record)
              ? html`<span class="tag tag-none">${_("Withdrawn")}</span>`
              : hasPlacard && html`<${PlacardBadge} tag=${postedBy(record)} />`
          }
        </span>
      </div>
      ${
        isBeingEdited(record)
          ? html`
            <p class="record-status"><b>${_("This inspection is not sent until you save it again.")}</b></p>
            <div class="row mistakes"><a class="button" href=${href("inspect", record.id)}>${_("Continue")}</a></div>
          `
          : html`
            <${RecordStatus} record=${record} />
            <${RecordMistakes} building=${building} record=${record} />
          `
      }
    </li>
  `;
}

function Summary({ own }) {
  const all = recordsWhere(isOwed).length;
  let text = _("Everything that you have finished is on the server.");
  if (own)
    text = _("Not yet on the server: {count}. The app keeps trying while it is open.", {
      count: own,
    });
  else if (all)
    text = _("Not yet on the server, from another user or campaign: {count}.", { count: all });
  return html`<p class="notice outbox-summary ${all ? "" : "success"}" role="status">${text}</p>`;
}

function FileButtons({ records }) {
  const parts = partsOf(records);
  const label = (part) =>
    parts.length > 1
      ? _("Save file {part} of {total}", { part, total: parts.length })
      : _("Save to a file");
  return parts.map(
    (part, index) => html`
      <${SaveFile} save=${() => saveOutboxFile(part)}>${label(index + 1)}<//>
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
  const owed = records.filter(isOwed);
  const unsent = records.filter(isUnsent);
  const withdrawn = records.filter(
    (record) => record.state === "withdrawn" && record.kind !== "withdrawal",
  );
  const sent = records.filter((record) => record.state === "sent" && !isUnsent(record));
  const drafts = records.filter((record) => record.state === "draft" && !isOwed(record)).length;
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
    <${Summary} own=${owed.length} />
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
      `
    }
    ${owed.length > 0 && list("unsent", owed)}
    <${Elsewhere} />
    ${
      withdrawn.length > 0 &&
      html`
        <h2>${_("Withdrawn")}</h2>
        ${list("withdrawn", withdrawn.reverse())}
      `
    }
    ${
      sent.length > 0 &&
      html`
        <h2>${_("Sent")}</h2>
        ${list("sent", sent.slice(-SHOWN_SENT).reverse())}
      `
    }
  `;
}
