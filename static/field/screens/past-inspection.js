import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { photosKeptBy } from "../data/buildings.js";
import { photosOf } from "../data/records.js";
import { state } from "../data/state.js";
import { TagBadge } from "../form/index.js";
import { spell } from "../scoring/findings.js";
import { InspectionMistakes } from "./mistakes.js";
import { timeText } from "./parts.js";
import { Thumbnail } from "./photos.js";
import { RecordStatus } from "./record-status.js";

const SOURCES = {
  provisional: N_("Provisional: worked out on this device"),
  pending: N_("The server has yet to score it"),
  failed: N_("The server could not score it"),
  scored: N_("Scored by the server"),
};

export function PastInspection({ building, inspection, replaced }) {
  const { record, status } = inspection;
  const { messages } = state.setup.definition.rules;
  const sentence = ({ code, params, message }) =>
    messages[code] && params ? spell(messages[code], params) : message;
  const photos = [...photosKeptBy(building, inspection), ...photosOf(inspection)];
  const texts = [
    [_("Why the placard differs"), inspection.posted_reason],
    [_("Restrictions"), inspection.restrictions],
    [_("Notes"), inspection.notes],
  ];
  return html`
    <li class="card stack inspection" data-status=${inspection.withdrawn ? "withdrawn" : status}>
      <div class="row spread">
        <h3>${timeText(inspection.inspected_at)} · ${inspection.inspector}</h3>
        ${inspection.withdrawn && html`<span class="tag tag-none">${_("Withdrawn")}</span>`}
        ${
          !inspection.withdrawn &&
          ["scored", "provisional"].includes(status) &&
          html`
            <${TagBadge} tag=${inspection.tag} />
          `
        }
      </div>
      <p class="help">
        ${[
          _(SOURCES[status]),
          inspection.access === "none" && _("No access"),
          inspection.arriving && _("Moved here from another building"),
          replaced && _("Replaced by a later inspection"),
          inspection.clock_suspect &&
            _("The device's clock was wrong; received {time}", {
              time: timeText(inspection.received_at),
            }),
        ]
          .filter(Boolean)
          .join(" · ")}
      </p>
      ${
        inspection.reasons.length > 0 &&
        html`
          <ul class="reasons">
            ${inspection.reasons.map(
              (one) => html`
                <li>${sentence(one)}</li>
              `,
            )}
          </ul>
        `
      }
      ${texts.map(
        ([name, text]) =>
          text &&
          html`
            <p class="remark">
              <b>${name}</b>
              <br />
              ${text}
            </p>
          `,
      )}
      ${
        photos.length > 0 &&
        html`
          <div class="row">
            ${photos.map(
              (photo) => html`
                <${Thumbnail} key=${photo.id} photo=${photo} />
              `,
            )}
          </div>
        `
      }
      ${
        record &&
        html`
          <${RecordStatus} record=${record} />
        `
      }
      <${InspectionMistakes} building=${building} inspection=${inspection} />
    </li>
  `;
}
