// Choosing the building that an inspection was really of.

import { _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { nameOf } from "../data/buildings.js";
import { isPlaced, nearestFirst, wayTo } from "../data/places.js";
import { matching } from "../data/search.js";
import { newId, state } from "../data/state.js";
import { useTapGuard } from "../form/tap-guard.js";
import { BuildingFields } from "./building-fields.js";
import { FurtherAfield } from "./list.js";

const SHOWN = 8;

export function RightBuilding({ wrong, buildings, onChoose }) {
  const [query, setQuery] = useState("");
  const [answers, setAnswers] = useState(null);
  useTapGuard(Boolean(answers));
  const others = [...buildings.values()].filter(({ id }) => id !== wrong.id);
  const from = isPlaced(wrong) ? wrong : state.position;
  const choices = (some) => html`
    <div class="stack choices-of-building">
      ${some.map(
        (one) => html`
          <button type="button" key=${one.id} onClick=${() => onChoose(one)}>
            <strong>${nameOf(one)}</strong>
            <span class="muted">
              ${[wayTo(from, one), one.name && one.address, one.external_id].filter(Boolean).join(" · ")}
            </span>
          </button>
        `,
      )}
    </div>
  `;
  const add = (details) => onChoose({ ...details, id: newId(), inspections: [], records: [] });
  const actions = (ifValid) => html`
    <button type="button" class="primary" onClick=${ifValid(add)}>${_("Add a building")}</button>
    <button type="button" onClick=${() => setAnswers(null)}>${_("Back")}</button>
  `;
  if (answers)
    return html`
      <${BuildingFields}
        answers=${answers}
        answer=${(changes) => setAnswers((now) => ({ ...now, ...changes }))}
        others=${others}
        listOf=${choices}
        actions=${actions}
      />
    `;
  return html`
    <h2>${_("Which building did you inspect?")}</h2>
    <input
      type="search"
      maxlength="200"
      value=${query}
      aria-label=${_("Search")}
      placeholder=${_("Name, address or number")}
      onInput=${(event) => setQuery(event.currentTarget.value)}
    />
    ${choices(nearestFirst(matching(others, query), from).slice(0, SHOWN))}
    <${FurtherAfield} query=${query} />
    <div class="row">
      <button type="button" onClick=${() => setAnswers({})}>${_("It is not listed")}</button>
    </div>
  `;
}
