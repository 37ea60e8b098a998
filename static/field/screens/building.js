// One building: its tag, the placard on its door, and its inspections.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import {
  alertOf,
  draftOf,
  expectedTag,
  historyOf,
  latestInspection,
  nameOf,
  onTheDoor,
  survivorOf,
  withdrawalOf,
} from "../data/buildings.js";
import { wayTo } from "../data/places.js";
import { amend, queueNew } from "../data/records.js";
import { state } from "../data/state.js";
import { canWithdrawPosting } from "../data/withdrawals.js";
import { TagBadge } from "../form/index.js";
import { syncNow } from "../sync/engine.js";
import { correct, inspect } from "./inspect.js";
import { ALERTS, Action, BuildingBadge, NotHeld, PlacardBadge, USES } from "./parts.js";
import { PastInspection } from "./past-inspection.js";
import { href } from "./routes.js";

const POSTED = {
  green: N_("I have posted the green placard"),
  yellow: N_("I have posted the yellow placard"),
  red: N_("I have posted the red placard"),
  none: N_("I have taken the placard down"),
};
const PRINT = {
  green: N_("Print the green placard"),
  yellow: N_("Print the yellow placard"),
  red: N_("Print the red placard"),
};

const Fact = ({ name, children }) => html`
  <div>
    <dt>${name}</dt>
    <dd>${children}</dd>
  </div>
`;

function Alert({ alert }) {
  const { kind, record, posted, scored, standing, repost, key } = alert;
  let advice = _("The placard on the door needs no change. A reviewer may look at the difference.");
  if (repost)
    advice = standing
      ? _("Go back and post the placard of the tag that stands, or tell the coordinator.")
      : _("Go back and take the placard down, or tell the coordinator.");
  return html`
    <section class="notice error stack alert" role="alert">
      <h2>${_(ALERTS[kind])}</h2>
      <dl class="facts">
        <${Fact} name=${_("You posted")}><${PlacardBadge} tag=${posted} /><//>
        ${
          kind !== "failed" &&
          html`
            <${Fact} name=${_("The server's tag for your inspection")}>
              <${TagBadge} tag=${scored} />
            <//>
          `
        }
        <${Fact} name=${_("The tag that stands")}><${TagBadge} tag=${standing} /><//>
      </dl>
      <p>${advice}</p>
      ${
        !repost &&
        html`
          <div class="row">
            <${Action} onClick=${() => amend(record, { read: key })}>${_("I have read this")}<//>
          </div>
        `
      }
    </section>
  `;
}

function Door({ building }) {
  const { tag } = expectedTag(building);
  const door = onTheDoor(building);
  const isWrong =
    door !== tag &&
    Boolean(
      tag || building.needs_posting || historyOf(building).some(({ withdrawn }) => withdrawn),
    );
  const post = async () => {
    await queueNew(
      "posting",
      building,
      { tag, posted_at: new Date().toISOString() },
      { replaced: door },
    );
    syncNow();
  };
  const last = building.records.findLast(({ kind }) => ["inspection", "posting"].includes(kind));
  const canTakeBack =
    last?.kind === "posting" &&
    last.document.tag === door &&
    !withdrawalOf(building, last) &&
    canWithdrawPosting(last);
  return html`
    <section class="card stack door">
      <dl class="facts">
        <${Fact} name=${_("Tag")}><${BuildingBadge} building=${building} /><//>
        <${Fact} name=${_("On the door")}><${PlacardBadge} tag=${door} /><//>
      </dl>
      ${
        building.decision &&
        html`
          <p>${_("A reviewer decided: {reason}", { reason: building.decision.reason })}</p>
        `
      }
      ${
        isWrong &&
        html`
          <p class="notice warning">${_(ALERTS.door)}</p>
        `
      }
      ${
        (tag || isWrong || canTakeBack) &&
        html`
          <div class="row actions">
            ${
              tag &&
              html`
                <a class="button" href=${href("placard", building.id)}>${_(PRINT[tag])}</a>
              `
            }
            ${
              isWrong &&
              html`
                <${Action} onClick=${post}>${_(POSTED[tag ?? "none"])}<//>
              `
            }
            ${
              canTakeBack &&
              html`<a class="button" href=${href("withdraw", building.id, last.id)}>${_("I did not change the placard")}</a>`
            }
          </div>
        `
      }
    </section>
  `;
}

function Actions({ building }) {
  const start = (how) => () => inspect(building, how);
  if (draftOf(building))
    return html`
      <button type="button" class="primary" onClick=${start()}>
        ${_("Continue the inspection")}
      </button>
    `;
  const earlier = latestInspection(building);
  return html`
    <button type="button" class=${earlier ? "" : "primary"} onClick=${start("new")}>
      ${earlier ? _("Inspect again") : _("Inspect")}
    </button>
    <button type="button" onClick=${start("no-access")}>${_("No access")}</button>
    ${
      earlier?.survey &&
      html`
        <${Action} onClick=${() => correct(building, earlier)}>
          ${earlier.inspector === state.account.user ? _("Correct the last inspection") : _("Correct the inspection by {user}", { user: earlier.inspector })}
        <//>
      `
    }
  `;
}

export function BuildingScreen({ parameters: [id, saved], buildings }) {
  const building = buildings.get(survivorOf(id));
  if (!building)
    return html`
      <${NotHeld} />
    `;
  const alert = alertOf(building);
  const inspections = historyOf(building);
  const replaced = new Set(
    inspections.filter(({ withdrawn }) => !withdrawn).map(({ supersedes }) => supersedes),
  );
  const facts = [
    building.name && building.address,
    building.external_id,
    building.use && _(USES[building.use] ?? USES.other),
    building.storey_count && _("Storeys: {count}", { count: building.storey_count }),
    wayTo(state.position, building),
  ];
  return html`
    ${
      saved &&
      html`
        <div class="notice success banner" data-banner="saved" role="status">
          <p>${_("The inspection is saved on this device.")}</p>
          <a class="button primary" href=${href()}>${_("Next building")}</a>
        </div>
      `
    }
    <div class="row spread">
      <div>
        <h1>${nameOf(building)}</h1>
        <p class="muted">${facts.filter(Boolean).join(" · ")}</p>
      </div>
      ${building.added && html`<a class="button" href=${href("edit", building.id)}>${_("Edit the building")}</a>`}
    </div>
    ${
      building.reinspection_due_since &&
      html`
        <p class="notice warning">
          ${_(
            "An aftershock came after the last inspection. This building is due for re-inspection.",
          )}
        </p>
      `
    }
    ${
      alert &&
      html`
        <${Alert} alert=${alert} />
      `
    }
    <${Door} building=${building} />
    <div class="row actions"><${Actions} building=${building} /></div>
    ${
      inspections.length > 0 &&
      html`
        <h2>${_("Inspections")}</h2>
        <ul class="stack plain">
          ${inspections.map(
            (one) => html`
              <${PastInspection} key=${one.id} building=${building} inspection=${one} replaced=${replaced.has(one.id)} />
            `,
          )}
        </ul>
      `
    }
  `;
}
