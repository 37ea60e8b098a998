// Withdrawing an inspection or a posting, or moving an inspection to the right building.

import { _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import {
  detailsOf,
  expectedTag,
  inspectionsOf,
  latestInspection,
  nameOf,
  onTheDoor,
  postedBy,
  survivorOf,
  visitOf,
  withdrawalOf,
} from "../data/buildings.js";
import { isOnlyHere, reopen, saveDraft } from "../data/records.js";
import { state } from "../data/state.js";
import { setAside, withdrawInspections, withdrawPosting } from "../data/withdrawals.js";
import { useTapGuard } from "../form/tap-guard.js";
import { syncNow } from "../sync/engine.js";
import { Action, PlacardBadge, timeText } from "./parts.js";
import { RightBuilding } from "./right-building.js";
import { go, href } from "./routes.js";

const MAX_REASON_LENGTH = 5000;

/** Open it as a draft of the right building, whose tag and placard the form then asks about. */
async function moveDraft(record, building) {
  const id = record.state === "draft" ? record.id : await reopen(record);
  if (!id) return false;
  const { draft } = state.records.get(id);
  saveDraft({
    ...draft,
    building: detailsOf(building),
    supersedes: latestInspection(building)?.id ?? null,
    // One that has its reason is the inspector's own judgement.
    posted_tag: draft.posted_reason?.trim() ? draft.posted_tag : undefined,
  });
  go(["inspect", id], { replace: true });
  return true;
}

const isOwnAndStanding = ({ inspector, withdrawn }) =>
  inspector === state.account.user && !withdrawn;

/** The user's own inspection, draft or posting of that id, unless it is withdrawn already. */
function itemOf(building, id) {
  const record = building.records.find((one) => one.id === id);
  const inspection = inspectionsOf(building).find((one) => one.id === id && !one.arriving);
  if (inspection) return isOwnAndStanding(inspection) && { record, inspection };
  const isOpen = record?.state === "draft" || record?.kind === "posting";
  return isOpen && !withdrawalOf(building, record) && { record };
}

/** The placard that only this record tells of, which the server must hear of if it is still up. */
function untoldPlacard(building, record) {
  const posted = record.kind === "inspection" && record.state === "queued" && postedBy(record);
  const without = { ...building, records: building.records.filter((one) => one !== record) };
  return posted && posted === onTheDoor(building) && posted !== onTheDoor(without) && posted;
}

/** The server can only tell that such a placard is void if it hears of the inspection too. */
const wasPostedSince = (building, record) =>
  record.kind === "inspection" &&
  record.state === "queued" &&
  building.records.some((one) => one.kind === "posting" && one.order > record.order);

/** A visit that was corrected goes whole, unless only one record of it is wrong. */
function WholeOrAlone({ count, alone, onChoose }) {
  return html`
    <section class="card stack" role="group" aria-labelledby="what-is-wrong">
      <p id="what-is-wrong"><b>${_("This visit has {count} records. What is wrong?", { count })}</b></p>
      <div class="views">
        <button type="button" aria-pressed=${String(!alone)} onClick=${() => onChoose(false)}>
          ${_("The building is wrong: take back the whole visit")}
        </button>
        <button type="button" aria-pressed=${String(alone)} onClick=${() => onChoose(true)}>
          ${_("The building is right: take back only this record")}
        </button>
      </div>
      ${alone && html`<p class="notice warning">${_("The other records of this visit stay on this building, with their tags.")}</p>`}
    </section>
  `;
}

function Consequences({ building, going }) {
  const { tag } = expectedTag(building);
  return html`
    ${
      ["yellow", "red"].includes(tag) &&
      html`<p class="notice warning">${_("This building's yellow or red tag stands until a reviewer decides. Leave its placard up.")}</p>`
    }
    ${
      going.some((one) => one.posted_tag === "green") &&
      html`<p class="notice warning">${_("If the green placard is on this building's door, take it down.")}</p>`
    }
  `;
}

function Confirm({ building, item: { record, inspection }, right }) {
  const [reason, setReason] = useState(inspection ? _("Wrong building") : _("Recorded by mistake"));
  const [isThere, setThere] = useState(null);
  const [asked, setAsked] = useState(false);
  const [alone, setAlone] = useState(false);
  const visit = inspection ? visitOf(building, inspection) : [];
  const going = alone ? [inspection] : visit;
  const isHere =
    Boolean(record && isOnlyHere(record)) && going.length < 2 && !wasPostedSince(building, record);
  function chooseAlone(value) {
    setAlone(value);
    if ([_("Wrong building"), _("Recorded by mistake")].includes(reason))
      setReason(value ? _("Recorded by mistake") : _("Wrong building"));
  }
  const placard = isHere && untoldPlacard(building, record);
  const tellsServer = record?.state !== "draft" && (!isHere || Boolean(placard && isThere));
  let problem = tellsServer && !reason.trim() ? _("Say why you are taking this back.") : "";
  if (placard && isThere === null) problem = _("Say where the placard is.");

  async function queueWithdrawal() {
    const why = reason.replaceAll("\0", "").trim();
    if (!inspection) await withdrawPosting(record, why);
    else await withdrawInspections(building, going, { reason: why, right, alone });
  }
  async function confirm() {
    setAsked(true);
    if (problem) return;
    if (!tellsServer && right && (await moveDraft(record, right))) return;
    const isDone = !tellsServer && !right && (await setAside(record));
    if (!isDone) await queueWithdrawal();
    go(isDone ? ["outbox"] : ["building", (right ?? building).id], { replace: true });
    syncNow();
  }
  return html`
    ${
      visit.length > 1 &&
      (right
        ? html`<p class="notice">${_("All {count} records of this visit move together.", { count: visit.length })}</p>`
        : html`<${WholeOrAlone} count=${visit.length} alone=${alone} onChoose=${chooseAlone} />`)
    }
    ${
      placard &&
      html`
        <section class="card stack" role="group" aria-labelledby="placard-there">
          <p class="row" id="placard-there">
            <${PlacardBadge} tag=${placard} />
            <b>${_("Is the placard that you recorded on the door of {building}?", { building: nameOf(building) })}</b>
          </p>
          <div class="views">
            ${[true, false].map(
              (value) => html`
                <button type="button" aria-pressed=${String(isThere === value)} onClick=${() => setThere(value)}>
                  ${value ? _("Yes, it is on that door") : _("No, it is not there")}
                </button>
              `,
            )}
          </div>
        </section>
      `
    }
    ${
      tellsServer &&
      html`
        <${Consequences} building=${building} going=${going} />
        <label class="labelled">
          ${_("Why are you taking this back?")}
          <input name="reason" maxlength=${MAX_REASON_LENGTH} value=${reason} onInput=${(event) => setReason(event.currentTarget.value)} />
        </label>
      `
    }
    ${
      !tellsServer &&
      !right &&
      html`<p>${_("It has not left this device. It will stay in the outbox, where you can put it back.")}</p>`
    }
    ${asked && problem && html`<p class="notice error" role="alert">${problem}</p>`}
    <div class="row actions">
      <a class="button" href=${href("building", building.id)}>${_("Cancel")}</a>
      <${Action} class="primary" onClick=${confirm}>
        ${right ? _("Move it to {building}", { building: nameOf(right) }) : _("Withdraw it")}
      <//>
    </div>
  `;
}

export function WithdrawScreen({ parameters: [buildingId, id, isMove], buildings }) {
  const [right, setRight] = useState(null);
  useTapGuard(right);
  const building = buildings.get(survivorOf(buildingId));
  const item = building && itemOf(building, id);
  if (!item)
    return html`
      <h1>${_("There is nothing here to take back")}</h1>
      <a class="button" href=${href("outbox")}>${_("Outbox")}</a>
    `;
  const { record, inspection } = item;
  const named = { building: nameOf(building) };
  let title = _("Withdraw the inspection of {building}", named);
  if (isMove) title = _("Move the inspection of {building}", named);
  if (record?.kind === "posting") title = _("Withdraw the placard change at {building}", named);
  const time = inspection?.inspected_at ?? record.document?.posted_at;
  return html`
    <div>
      <h1>${title}</h1>
      ${time && html`<p class="muted">${timeText(time)}</p>`}
    </div>
    ${
      isMove && record?.kind !== "posting" && !right
        ? html`<${RightBuilding} wrong=${building} buildings=${buildings} onChoose=${setRight} />`
        : html`<${Confirm} building=${building} item=${item} right=${right} />`
    }
  `;
}
