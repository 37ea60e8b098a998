// A building that is not listed. It reaches the server with its first inspection.

import { _ } from "../../shared/i18n.js";
import { html, useEffect, useState } from "../../shared/view.js";
import { read, saveSetting } from "../data/database.js";
import { wayTo } from "../data/places.js";
import { newId, ownerKey, state } from "../data/state.js";
import { BuildingFields } from "./building-fields.js";
import { inspect } from "./inspect.js";
import { BuildingList } from "./list.js";

function useAnswers([latitude, longitude]) {
  const key = `adding/${ownerKey()}`;
  const [answers, setAnswers] = useState(null);
  const tapped = Math.abs(latitude) <= 90 &&
    Math.abs(longitude) <= 180 && { latitude: Number(latitude), longitude: Number(longitude) };
  useEffect(() => {
    const restored = (kept) => {
      // The address still names the first tap after the position has been put right.
      const isNewTap = tapped && kept?.tapped !== `${latitude}/${longitude}`;
      const position = isNewTap ? tapped : kept?.position && { ...kept.position, isKept: true };
      return { ...kept, position, tapped: `${latitude}/${longitude}` };
    };
    read("settings", key)
      .catch(() => null)
      .then((kept) => setAnswers(restored(kept)));
  }, []);
  const keep = (value) => saveSetting(key, value).catch(() => {});
  const answer = (changes) =>
    setAnswers((now) => {
      keep({ ...now, ...changes });
      return { ...now, ...changes };
    });
  return [answers, answer, () => keep(null)];
}

/** A position that was kept from an earlier try may be of another building. */
const KeptPosition = ({ position, onClear }) => html`
  <div class="notice warning banner" data-banner="kept-position">
    <p>
      ${_("This position was kept from earlier. Check that it is this building's.")}
      ${" "}${wayTo(state.position, position)}
    </p>
    <button type="button" onClick=${onClear}>${_("Clear the position")}</button>
  </div>
`;

export function AddScreen({ parameters, buildings }) {
  const [answers, answer, forget] = useAnswers(parameters);
  if (!answers) return null;
  const start = (how) => (details) => {
    forget();
    const building = { ...details, id: newId(), inspections: [], records: [] };
    inspect(building, how, { replace: true });
  };
  const actions = (ifValid, hasDuplicates) => html`
    <button type="button" class="primary" onClick=${ifValid(start("new"))}>
      ${hasDuplicates ? _("It is another building: add and inspect") : _("Add and inspect")}
    </button>
    <button type="button" onClick=${ifValid(start("no-access"))}>${_("Add, with no access")}</button>
  `;
  return html`
    <h1>${_("Add a building")}</h1>
    ${
      answers.position?.isKept &&
      html`<${KeptPosition} position=${answers.position} onClear=${() => answer({ position: null })} />`
    }
    <${BuildingFields}
      answers=${answers}
      answer=${answer}
      others=${[...buildings.values()]}
      listOf=${(some) => html`<${BuildingList} buildings=${some} />`}
      actions=${actions}
    />
  `;
}
