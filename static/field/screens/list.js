// The buildings, as a list with the team's round or the nearest first, or on a map.

import { N_, _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { draftOf, expectedTag, inspectionsOf, isToDo, nameOf } from "../data/buildings.js";
import { isPlaced, nearestFirst, watchPosition, wayTo } from "../data/places.js";
import { matching } from "../data/search.js";
import { state } from "../data/state.js";
import { lookUp } from "../sync/receive.js";
import { inspect } from "./inspect.js";
import { BuildingMap } from "./map.js";
import { Action, BuildingBadge, USES } from "./parts.js";
import { go, href } from "./routes.js";

const PAGE = 30;
const VIEWS = {
  todo: N_("To do"),
  assigned: N_("Assigned"),
  done: N_("Visited by you"),
  all: N_("All"),
};
const ASSIGNED = {
  user: N_("Assigned to you"),
  team: N_("Assigned to your team"),
  colleague: N_("Assigned to a colleague"),
};
/** The views that follow the team's round. What is not in it comes after, nearest first. */
const WALKED = ["todo", "assigned"];
const placeOf = (building) => building.round_place ?? Number.MAX_SAFE_INTEGER;
/** Kept while the user visits a building and comes back. */
const chosen = { view: "todo", query: "" };

function viewsOf(all) {
  const assigned = all.filter((building) => building.assigned);
  const isOwn = (building) =>
    inspectionsOf(building).some(({ inspector }) => inspector === state.account.user);
  const isOpen = (building) =>
    building.assigned !== "colleague" && !draftOf(building) && isToDo(building);
  return {
    todo: (assigned.length ? assigned : all).filter(isOpen),
    assigned,
    done: all.filter(isOwn),
    all,
  };
}

function BuildingRow({ building }) {
  const draft = draftOf(building);
  const facts = [
    building.round_place && _("Stop {number}", { number: building.round_place }),
    wayTo(state.position, building),
    building.name && building.address,
    building.use && _(USES[building.use] ?? USES.other),
    building.assigned && _(ASSIGNED[building.assigned]),
    building.reinspection_due_since && _("Due for re-inspection"),
  ];
  return html`
    <li class="building-row" data-building=${building.id}>
      <a href=${href("building", building.id)}>
        <span class="about">
          <strong>${nameOf(building)}</strong>
          <span class="muted">${facts.filter(Boolean).join(" · ")}</span>
        </span>
        <span class="standing"><${BuildingBadge} building=${building} /></span>
      </a>
      ${
        (draft || isToDo(building)) &&
        html`
          <button type="button" class="primary" onClick=${() => inspect(building)}>
            ${draft ? _("Continue") : _("Inspect")}
          </button>
        `
      }
    </li>
  `;
}

export const BuildingList = ({ buildings }) => html`
  <ul class="building-list">
    ${buildings.map(
      (one) => html`
        <${BuildingRow} key=${one.id} building=${one} />
      `,
    )}
  </ul>
`;

/** In a large campaign the tablet holds only some buildings; the server finds the others. */
export function FurtherAfield({ query, onFound = () => {} }) {
  if (state.worklist?.whole !== false) return null;
  const failure = _("The server cannot be reached. If the building is not listed, add it.");
  const find = (wanted) => () => lookUp(wanted).then(onFound);
  const { latitude, longitude } = state.position ?? {};
  return html`
    <div class="row">
      ${
        query.trim() &&
        html`
          <${Action} failure=${failure} onClick=${find({ q: query })}>
            ${_("Search the whole campaign")}
          <//>
        `
      }
      ${
        state.position &&
        html`
          <${Action} failure=${failure} onClick=${find({ latitude, longitude })}>
            ${_("Find other buildings near me")}
          <//>
        `
      }
    </div>
  `;
}

export function ListScreen({ buildings }) {
  const [limit, setLimit] = useState({ rows: PAGE });
  const choose = (changes) => {
    Object.assign(chosen, changes);
    setLimit({ rows: PAGE });
  };
  const all = [...buildings.values()];
  const views = viewsOf(all);
  const isSearch = Boolean(chosen.query.trim());
  const listed = nearestFirst(
    isSearch ? matching(all, chosen.query) : views[chosen.view],
    state.position,
  );
  const isRound =
    !isSearch && WALKED.includes(chosen.view) && listed.some((one) => one.round_place);
  if (isRound) listed.sort((one, other) => placeOf(one) - placeOf(other));
  const drafts = isSearch ? [] : all.filter(draftOf);
  const tab = ([view, label]) => html`
    <button
      type="button"
      data-view=${view}
      aria-pressed=${String(!isSearch && view === chosen.view)}
      onClick=${() => choose({ view, query: "" })}
    >
      ${_(label)}
      <span class="count">${views[view].length}</span>
    </button>
  `;
  return html`
    <div class="row spread title">
      <h1>${_("Buildings")}</h1>
      <a class="button" href=${href("add")}>${_("Add a building")}</a>
    </div>
    ${
      drafts.length > 0 &&
      html`
        <section class="drafts">
          <h2>${_("Unfinished")}</h2>
          <${BuildingList} buildings=${drafts} />
        </section>
      `
    }
    <div class="list-tools">
      <div class="views" role="group" aria-label=${_("Show")}>
        ${Object.entries(VIEWS)
          .filter(([view]) => view !== "assigned" || views.assigned.length)
          .map(tab)}
      </div>
      <input
        type="search"
        maxlength="200"
        value=${chosen.query}
        aria-label=${_("Search")}
        placeholder=${_("Name, address or number")}
        onInput=${(event) => choose({ query: event.currentTarget.value })}
      />
    </div>
    ${isRound && html`<p class="help">${_("Your team's round comes first, in walking order.")}</p>`}
    ${
      !isRound &&
      !state.position &&
      isSecureContext &&
      html`
        <p class="row help">
          ${_("With your position, the nearest buildings come first.")}
          <button type="button" onClick=${watchPosition}>${_("Use my position")}</button>
        </p>
      `
    }
    ${
      listed.length
        ? html`
          <${BuildingList} buildings=${listed.slice(0, limit.rows)} />
        `
        : html`
          <p class="card empty">
            ${
              isSearch
                ? _("No building on this device matches.")
                : _("There are no buildings here.")
            }
          </p>
        `
    }
    ${
      listed.length > limit.rows &&
      html`
        <button type="button" onClick=${() => setLimit({ rows: limit.rows + PAGE })}>
          ${_("Show more")}
        </button>
      `
    }
    <${FurtherAfield} query=${chosen.query} onFound=${() => choose({ view: "all" })} />
  `;
}

export const pinOf = (building) => ({
  id: building.id,
  latitude: building.latitude,
  longitude: building.longitude,
  name: nameOf(building),
  tag: expectedTag(building).tag,
  assigned: Boolean(building.assigned),
});

export function MapScreen({ buildings }) {
  const [selected, setSelected] = useState(null);
  const placed = [...buildings.values()].filter(isPlaced);
  const building = buildings.get(selected?.id);
  const addHere = () => go(["add", selected.latitude.toFixed(6), selected.longitude.toFixed(6)]);
  return html`
    <h1 class="visually-hidden">${_("Map")}</h1>
    <${BuildingMap}
      pins=${placed.map(pinOf)}
      spot=${selected}
      onPin=${setSelected}
      onTap=${setSelected}
    />
    <div class="map-choice">
      ${
        building &&
        html`
          <${BuildingList} buildings=${[building]} />
        `
      }
      ${
        selected &&
        !building &&
        html`
          <button type="button" class="primary" onClick=${addHere}>
            ${_("Add a building here")}
          </button>
        `
      }
      ${
        !selected &&
        html`
          <p class="help">${_("Tap a building to open it, or an empty place to add one.")}</p>
        `
      }
    </div>
  `;
}
