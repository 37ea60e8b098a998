// A building that is not listed. It reaches the server with its first inspection.

import { _ } from "../../shared/i18n.js";
import { html, useEffect, useState } from "../../shared/view.js";
import { read, saveSetting } from "../data/database.js";
import { currentPosition, isPlaced, likelyDuplicates } from "../data/places.js";
import { newId, ownerKey, state } from "../data/state.js";
import { lookUp } from "../sync/receive.js";
import { inspect } from "./inspect.js";
import { BuildingList, pinOf } from "./list.js";
import { BuildingMap } from "./map.js";
import { Action, USES } from "./parts.js";

const COUNT_LIMITS = { dwellings: 100_000, occupants: 1_000_000 };
const MAX_DUPLICATES = 5;

const rounded = (degrees) => Number(degrees.toFixed(6));
const cleaned = (text = "") => text.replaceAll("\0", "").trim();

/** undefined where it is blank, NaN where it is not a whole number within its limit. */
function countOf(answers, key) {
  const text = (answers[key] ?? "").normalize("NFKC").trim();
  if (!text) return undefined;
  return /^\d+$/.test(text) && Number(text) <= COUNT_LIMITS[key] ? Number(text) : NaN;
}

function useAnswers([latitude, longitude]) {
  const key = `adding/${ownerKey()}`;
  const [answers, setAnswers] = useState(null);
  const tapped = Math.abs(latitude) <= 90 &&
    Math.abs(longitude) <= 180 && { latitude: Number(latitude), longitude: Number(longitude) };
  useEffect(() => {
    // A position kept from an earlier try may be of another building, so only the words come back.
    read("settings", key)
      .catch(() => null)
      .then((kept) => setAnswers({ ...kept, position: tapped || null }));
  }, []);
  const keep = (value) => saveSetting(key, value).catch(() => {});
  const answer = (changes) =>
    setAnswers((now) => {
      keep({ ...now, ...changes });
      return { ...now, ...changes };
    });
  return [answers, answer, () => keep(null)];
}

export function AddScreen({ parameters, buildings }) {
  const [answers, answer, forget] = useAnswers(parameters);
  const [asked, setAsked] = useState(false);
  const position = answers?.position;
  useEffect(() => {
    if (position && state.worklist?.whole === false)
      lookUp({ latitude: position.latitude, longitude: position.longitude }).catch(() => {});
  }, [position]);
  if (!answers) return null;

  const all = [...buildings.values()];
  const building = {
    name: cleaned(answers.name),
    address: cleaned(answers.address),
    use: answers.use,
    dwellings: countOf(answers, "dwellings"),
    occupants: countOf(answers, "occupants"),
    ...(position && {
      latitude: rounded(position.latitude),
      longitude: rounded(position.longitude),
    }),
  };
  const duplicates = likelyDuplicates(all, building).slice(0, MAX_DUPLICATES);
  const isFindable = isPlaced(building) || building.address;
  const start = (how) => () => {
    setAsked(true);
    if (!isFindable || Number.isNaN(building.dwellings) || Number.isNaN(building.occupants)) return;
    forget();
    inspect({ ...building, id: newId(), inspections: [], records: [] }, how, { replace: true });
  };
  const text = (key, label, attributes) => html`
    <label class="labelled">
      ${label}
      <input
        name=${key}
        value=${answers[key] ?? ""}
        autocomplete="off"
        ...${attributes}
        aria-invalid=${String(Number.isNaN(building[key]))}
        onInput=${(event) => answer({ [key]: event.currentTarget.value })}
      />
      ${
        Number.isNaN(building[key]) &&
        html`
          <span class="wrong" role="alert">
            ${_("Enter a whole number, up to {limit}.", { limit: COUNT_LIMITS[key] })}
          </span>
        `
      }
    </label>
  `;
  return html`
    <h1>${_("Add a building")}</h1>
    <section class="card stack">
      <div class="row">
        <${Action}
          class=${position ? "" : "primary"}
          failure=${_(
            "This device gave no position. Tap the building on the map, or enter its address.",
          )}
          onClick=${async () => answer({ position: await currentPosition() })}
        >
          ${_("Use my position")}
        <//>
        <span class="position" role="status">
          ${
            position
              ? `${building.latitude}, ${building.longitude}`
              : _("Or tap the building on the map.")
          }
          ${position?.accuracyM > 0 && ` (± ${Math.round(position.accuracyM)} m)`}
        </span>
      </div>
      <${BuildingMap}
        pins=${all.filter(isPlaced).map(pinOf)}
        spot=${position}
        onTap=${(tap) => answer({ position: tap })}
      />
    </section>
    <section class="card details">
      ${text("name", _("Name"), { maxlength: 300 })}
      ${text("address", _("Address"), { maxlength: 500 })}
      <label class="labelled">
        ${_("Use")}
        <select
          name="use"
          value=${answers.use ?? ""}
          onChange=${(event) => answer({ use: event.currentTarget.value })}
        >
          <option value="">${_("Not known")}</option>
          ${Object.entries(USES).map(
            ([use, label]) => html`
              <option value=${use}>${_(label)}</option>
            `,
          )}
        </select>
      </label>
      ${text("dwellings", _("Dwellings"), { inputmode: "numeric" })}
      ${text("occupants", _("Occupants"), { inputmode: "numeric" })}
    </section>
    ${
      duplicates.length > 0 &&
      html`
        <section class="notice warning duplicates" role="alert">
          <h2>${_("It may be listed already")}</h2>
          <p>${_("If it is one of these, open that one instead of adding it again.")}</p>
          <${BuildingList} buildings=${duplicates} />
        </section>
      `
    }
    ${
      asked &&
      !isFindable &&
      html`
        <p class="notice error" role="alert">${_("A building needs a position or an address.")}</p>
      `
    }
    <div class="row actions">
      <button type="button" class="primary" onClick=${start("new")}>
        ${duplicates.length ? _("It is another building: add and inspect") : _("Add and inspect")}
      </button>
      <button type="button" onClick=${start("no-access")}>${_("Add, with no access")}</button>
    </div>
  `;
}
