// The form, with everything around it: starting a draft, saving it, finishing it.

import { _ } from "../../shared/i18n.js";
import { html, useMemo, useState } from "../../shared/view.js";
import {
  allBuildings,
  correctedBy,
  detailsOf,
  draftOf,
  expectedTag,
  latestInspection,
  nameOf,
  onTheDoor,
  photosKeptBy,
  survivorOf,
} from "../data/buildings.js";
import {
  discard,
  discardChanges,
  finishedRecord,
  queue,
  reopen,
  saveDraft,
} from "../data/records.js";
import { config, ownerKey, state } from "../data/state.js";
import { InspectionForm, TagBadge, newDraft } from "../form/index.js";
import { AtTheDoor } from "../form/placard.js";
import { pick } from "../form/tree.js";
import { askForPersistence } from "../installation.js";
import { syncNow } from "../sync/engine.js";
import { saveUnqueued } from "../sync/outbox-file.js";
import { Confirmed, timeText } from "./parts.js";
import { Photos, Thumbnail } from "./photos.js";
import { usePlacardCatalogues } from "./placard.js";
import { go, href } from "./routes.js";
import { SaveFile } from "./save-file.js";
import { fullName } from "./users.js";

/** `how` is "new" or "no-access". The earlier inspection gives how it is built, never its damage. */
export function inspect(building, how = "new", options = {}) {
  const open = draftOf(building);
  if (open) return go(["inspect", open.id], options);
  const earlier = latestInspection(building);
  const draft = newDraft({ building: detailsOf(building), previousSurvey: earlier?.survey });
  draft.supersedes = earlier?.id ?? null;
  if (how === "no-access") draft.survey = { ...draft.survey, access: "none" };
  saveDraft(draft);
  return go(["inspect", draft.id], options);
}

/** Edit the inspection itself if it is only on this tablet; otherwise start its correction. */
export async function correct(building, earlier) {
  const { record } = earlier;
  const open = draftOf(building)?.id ?? (record && !earlier.withdrawn && (await reopen(record)));
  if (open) return go(["inspect", open]);
  const draft = {
    ...newDraft({
      building: detailsOf(building),
      supersedes: earlier.id,
      previousSurvey: earlier.survey,
    }),
    // The tablet's own copy also has the names of its column types.
    ...pick(record?.draft, ["storeys", "column_types", "labels_given"]),
    // A correction tells of the same visit: it must not pass for a new look after an aftershock.
    inspected_at: earlier.inspected_at,
    is_dated: true,
    // Otherwise the server takes it for a late correction, and withdraws it too.
    ...(earlier.withdrawn && { restores: true }),
    restrictions: earlier.restrictions,
    restrictions_for: earlier.posted_tag === earlier.tag ? earlier.tag : null,
    notes: earlier.notes,
  };
  saveDraft(draft);
  return go(["inspect", draft.id]);
}

function Correction({ building, draft }) {
  const chain = correctedBy(building, draft);
  if (!chain.length) return null;
  const { inspector: user, inspected_at: at } = chain[0];
  const values = { user, time: timeText(at) };
  const isOwn = user === state.account.user;
  const photos = photosKeptBy(building, draft);
  const count = Math.max(photos.length, ...chain.map((one) => one.photo_count ?? 0));
  return html`
    <div class="notice stack ${isOwn ? "" : "warning"}" data-banner="correction">
      <p>
        ${
          isOwn
            ? _(
                "You are correcting your inspection of {time}. The first version stays on record.",
                values,
              )
            : _(
                "You are correcting the inspection by {user} of {time}. The correction carries your name. If you looked at the building yourself, discard this draft and inspect again.",
                values,
              )
        }
        ${count > 0 && ` ${_("Photos kept from it: {count}", { count })}`}
      </p>
      ${
        photos.length > 0 &&
        html`<div class="row">${photos.map((photo) => html`<${Thumbnail} key=${photo.id} photo=${photo} />`)}</div>`
      }
    </div>
  `;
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
    <${SaveFile} save=${() => saveUnqueued(record)}>${_("Save to a file")}<//>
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
  const submit = async (answers, result) => {
    // Dated once, so that a second try, or a copy that was saved to a file, is the same.
    const isDated = answers.is_dated || correctedBy(building, answers).length > 0;
    const draft = {
      ...answers,
      is_dated: true,
      ...(!isDated && { inspected_at: new Date().toISOString() }),
    };
    saveDraft(draft);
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
  const keepAsItWas = async () => {
    await discardChanges(record);
    go(["outbox"], { replace: true });
    syncNow();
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
    <${Correction} building=${building} draft=${record.draft} />
    ${record.before && html`<p class="notice warning">${_("This inspection is not sent until you save it again.")}</p>`}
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
    <p class="help">${_("Recording as {user}", { user: fullName(state.account) })}</p>
    <div class="row discard">
      ${
        !correctedBy(building, record.draft).length &&
        html`<a class="button" href=${href("withdraw", building.id, id, "move")}>${_("Wrong building")}</a>`
      }
      ${
        record.before
          ? html`<${Confirmed} question=${_("Its answers will be as you last saved them.")} onClick=${keepAsItWas}>${_("Discard the changes")}<//>`
          : html`<${Confirmed} question=${_("Its answers and photos will be lost.")} onClick=${remove}>${_("Discard this draft")}<//>`
      }
    </div>
  `;
}
