// Asks how many people use the building, where the register does not say. It never stops a save.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { occupantsIn } from "./document.js";

export function Occupants({ form: { draft, change } }) {
  if (draft.building.occupants != null) return null;
  const isWrong = Number.isNaN(occupantsIn(draft));
  const answer = ({ currentTarget: { value } }) => change((now) => ({ ...now, occupants: value }));
  return html`
    <label class="labelled">
      ${_("How many people live or work here? (optional)")}
      <input
        name="occupants"
        inputmode="numeric"
        autocomplete="off"
        maxlength="12"
        value=${draft.occupants ?? ""}
        aria-invalid=${String(isWrong)}
        onInput=${answer}
      />
    </label>
    ${isWrong && html`<p class="notice warning" role="alert">${_("Give one whole number, or it will be left out.")}</p>`}
  `;
}
