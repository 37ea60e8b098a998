// The buttons that take something back, wherever it is shown.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { historyOf, latestInspection, withdrawalOf } from "../data/buildings.js";
import { isOnlyHere } from "../data/records.js";
import { state } from "../data/state.js";
import { canWithdrawPosting, putBack, setAside } from "../data/withdrawals.js";
import { syncNow } from "../sync/engine.js";
import { correct } from "./inspect.js";
import { Action } from "./parts.js";
import { href } from "./routes.js";

const thenSync = (work) => () => work().then(() => void syncNow());

function Withdrawn({ building, inspection }) {
  const { withdrawal, survey } = inspection;
  if (withdrawal && isOnlyHere(withdrawal))
    return html`<${Action} onClick=${thenSync(() => setAside(withdrawal))}>${_("Put it back")}<//>`;
  const isUsedAgain = historyOf(building).some(({ supersedes }) => supersedes === inspection.id);
  return (
    survey &&
    !isUsedAgain &&
    html`<${Action} onClick=${() => correct(building, inspection)}>${_("Use its answers again")}<//>`
  );
}

export function InspectionMistakes({ building, inspection, canEdit = false }) {
  if (inspection.inspector !== state.account.user || inspection.arriving) return null;
  const route = ["withdraw", building.id, inspection.id];
  return html`
    <div class="row mistakes">
      ${
        inspection.withdrawn
          ? html`<${Withdrawn} building=${building} inspection=${inspection} />`
          : html`
            ${
              canEdit &&
              latestInspection(building)?.id === inspection.id &&
              html`<${Action} onClick=${() => correct(building, inspection)}>${_("Edit")}<//>`
            }
            <a class="button" href=${href(...route, "move")}>${_("Wrong building")}</a>
            <a class="button" href=${href(...route)}>${_("Withdraw")}</a>
          `
      }
    </div>
  `;
}

export function RecordMistakes({ building, record }) {
  const inRow = (button) => html`<div class="row mistakes">${button}</div>`;
  if (record.state === "withdrawn")
    return inRow(
      html`<${Action} onClick=${thenSync(() => putBack(record))}>${_("Put it back")}<//>`,
    );
  const inspection = building && historyOf(building).find(({ id }) => id === record.id);
  if (inspection)
    return html`<${InspectionMistakes} building=${building} inspection=${inspection} canEdit />`;
  if (record.kind === "posting" && building)
    return (
      !withdrawalOf(building, record) &&
      canWithdrawPosting(record) &&
      inRow(
        html`<a class="button" href=${href("withdraw", building.id, record.id)}>${_("Withdraw")}</a>`,
      )
    );
  return (
    isOnlyHere(record) &&
    inRow(html`<${Action} onClick=${thenSync(() => setAside(record))}>${_("Do not send this")}<//>`)
  );
}
