// Correcting or removing a building that this user added.

import { _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { correctDetails, removeBuilding } from "../data/added.js";
import { expectedTag, inspectionsOf, nameOf, survivorOf } from "../data/buildings.js";
import { isPlaced } from "../data/places.js";
import { syncNow } from "../sync/engine.js";
import { BuildingFields } from "./building-fields.js";
import { Action, Confirmed, NotHeld } from "./parts.js";
import { go, href } from "./routes.js";

const answersOf = (building) => ({
  name: building.name ?? "",
  address: building.address ?? "",
  use: building.use,
  dwellings: `${building.dwellings ?? ""}`,
  occupants: `${building.occupants ?? ""}`,
  position: isPlaced(building)
    ? { latitude: building.latitude, longitude: building.longitude }
    : null,
});

function Removal({ building }) {
  const { tag } = expectedTag(building);
  const remove = async () => {
    await removeBuilding(building, _("Added by mistake"));
    go(["outbox"], { replace: true });
    syncNow();
  };
  if (inspectionsOf(building).length)
    return html`<p class="help">${_("To remove this building, first withdraw or move its inspections.")}</p>`;
  if (tag)
    return html`<p class="help">${_("Its tag stands, so only a reviewer can remove this building.")}</p>`;
  return html`
    <div class="row discard">
      <${Confirmed} question=${_("It will leave the list of buildings.")} onClick=${remove}>
        ${_("Remove this building")}
      <//>
    </div>
  `;
}

export function EditBuildingScreen({ parameters: [id], buildings }) {
  const building = buildings.get(survivorOf(id));
  const [answers, setAnswers] = useState(() => building && answersOf(building));
  if (!building?.added || !answers) return html`<${NotHeld} />`;
  const save = async (details) => {
    await correctDetails(building, details);
    go(["building", building.id], { replace: true });
    syncNow();
  };
  const actions = (ifValid) => html`
    <${Action} class="primary" onClick=${ifValid(save)}>${_("Save")}<//>
    <a class="button" href=${href("building", building.id)}>${_("Cancel")}</a>
  `;
  return html`
    <h1>${nameOf(building)}</h1>
    <${BuildingFields}
      answers=${answers}
      answer=${(changes) => setAnswers((now) => ({ ...now, ...changes }))}
      others=${[...buildings.values()].filter((other) => other !== building)}
      actions=${actions}
    />
    <${Removal} building=${building} />
  `;
}
