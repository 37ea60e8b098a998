// The form, with everything around it: starting a draft, saving it, finishing it.

import { _ } from "../../shared/i18n.js";
import { html, useMemo, useState } from "../../shared/view.js";
import {
  allBuildings,
  draftOf,
  expectedTag,
  latestInspection,
  nameOf,
  onTheDoor,
  survivorOf,
} from "../data/buildings.js";
import { discard, finishedRecord, queue, saveDraft } from "../data/records.js";
import { config, ownerKey, state } from "../data/state.js";
import { InspectionForm, TagBadge, newDraft } from "../form/index.js";
import { AtTheDoor } from "../form/placard.js";
import { askForPersistence } from "../installation.js";
import { syncNow } from "../sync/engine.js";
import { saveOutboxFile } from "../sync/outbox-file.js";
import { Action, Confirmed } from "./parts.js";
import { Photos } from "./photos.js";
import { usePlacardCatalogues } from "./placard.js";
import { go, href } from "./routes.js";

const SENT_DETAILS = [
  "id",
  "name",
  "address",
  "latitude",
  "longitude",
  "use",
  "dwellings",
  "occupants",
];

/** `how` is "new", "no-access", or "correct", which alone carries the earlier damage over. */
export function inspect(building, how = "new", options = {}) {
  const open = draftOf(building);
  if (open) return go(["inspect", open.id], options);
  const earlier = latestInspection(building);
  const given = SENT_DETAILS.map((key) => [key, building[key]]).filter(
    ([, value]) => value != null && value !== "",
  );
  const draft = newDraft({
    building: Object.fromEntries(given),
    supersedes: how === "correct" ? earlier.id : null,
    previousSurvey: earlier?.survey,
  });
  draft.supersedes = earlier?.id ?? null;
  // A correction tells of the same visit: it must not pass for a new look after an aftershock.
  if (how === "correct")
    Object.assign(draft, {
      inspected_at: earlier.inspected_at,
      restrictions: earlier.restrictions,
      restrictions_for: earlier.posted_tag === earlier.tag ? earlier.tag : null,
      notes: earlier.notes,
    });
  if (how === "no-access") draft.survey = { ...draft.survey, access: "none" };
  saveDraft(draft);
  return go(["inspect", draft.id], options);
}

function Standing({ building }) {
  const { tag } = expectedTag(building);
  if (!tag || tag === "green") return null;
  return html`
    <p class="notice warning row">
      <${TagBadge} tag=${tag} />
      ${_("This tag stands until a reviewer accepts a milder one. Do not post a milder placard.")}
    </p>
  `;
}

const NotQueued = ({ record }) => html`
  <div class="notice banner error" data-banner="not-queued" role="alert">
    <p>
      ${_(
        "The inspection could not be stored on this device. Free some space and save it again, or save it to a file for the coordinator.",
      )}
    </p>
    <${Action} onClick=${() => saveOutboxFile([record])}>${_("Save to a file")}<//>
  </div>
`;

export function InspectScreen({ parameters: [id] }) {
  const [failed, setFailed] = useState(null);
  const record = state.records.get(id);
  const isOpen = record?.state === "draft" && ownerKey(record) === ownerKey();
  const building = useMemo(
    () => isOpen && allBuildings().get(survivorOf(record.building)),
    [isOpen, state.buildings],
  );
  const DraftPhotos = useMemo(
    () =>
      ({ member = "" }) => html`
        <${Photos} recordId=${id} member=${member} />
      `,
    [id],
  );
  const placardCatalogues = usePlacardCatalogues();
  if (!isOpen) {
    return html`
      <h1>${_("This draft is no longer open")}</h1>
      <a class="button" href=${href("outbox")}>${_("Outbox")}</a>
    `;
  }
  const submit = async (draft, result) => {
    const finished = finishedRecord(draft, result);
    try {
      await queue(finished);
    } catch {
      return setFailed(finished);
    }
    go(["building", building.id, "saved"], { replace: true });
    askForPersistence();
    return syncNow();
  };
  const remove = async () => {
    await discard(state.records.get(id));
    go([], { replace: true });
  };
  return html`
    ${
      failed &&
      html`
        <${NotQueued} record=${failed} />
      `
    }
    <div class="row spread title">
      <h1>${nameOf(building)}</h1>
      <span class="help">
        ${state.saveFailed ? _("Not saved") : _("Answers are saved as you give them")}
      </span>
    </div>
    <${Standing} building=${building} />
    ${
      record.draft.survey.access === "none" &&
      html`
        <p class="notice">
          ${_(
            "No access: record any hazard that you can see from where you are, then go to the tag and save.",
          )}
        </p>
      `
    }
    <${AtTheDoor.Provider}
      value=${{ onTheDoor: onTheDoor(building), readyMade: config.placard.ready_made }}
    >
      <${InspectionForm}
        definition=${state.setup.definition}
        draft=${record.draft}
        onChange=${saveDraft}
        onSubmit=${submit}
        Photos=${DraftPhotos}
        standing=${expectedTag(building).tag}
        placardCatalogues=${placardCatalogues}
        problems=${record.problem?.problems}
      />
    <//>
    <div class="row discard">
      <${Confirmed} question=${_("Its answers and photos will be lost.")} onClick=${remove}>
        ${_("Discard this draft")}
      <//>
    </div>
  `;
}
