// A building's position and details, as an inspector enters them.

import { _ } from "../../shared/i18n.js";
import { html, useEffect, useState } from "../../shared/view.js";
import { currentPosition, isPlaced, likelyDuplicates } from "../data/places.js";
import { state } from "../data/state.js";
import { lookUp } from "../sync/receive.js";
import { pinOf } from "./list.js";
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

/**
 * `actions(ifValid, hasDuplicates)` gives the buttons; `ifValid(use)` makes a handler that passes
 * the details to `use`. `listOf` shows the `others` that may be the same building.
 */
export function BuildingFields({ answers, answer, others, listOf, actions }) {
  const [asked, setAsked] = useState(false);
  const [locating, setLocating] = useState(false);
  const { position } = answers;
  useEffect(() => {
    if (position && state.worklist?.whole === false)
      lookUp({ latitude: position.latitude, longitude: position.longitude }).catch(() => {});
  }, [position]);

  const building = {
    name: cleaned(answers.name),
    address: cleaned(answers.address),
    use: answers.use || undefined,
    dwellings: countOf(answers, "dwellings"),
    occupants: countOf(answers, "occupants"),
    ...(position && {
      latitude: rounded(position.latitude),
      longitude: rounded(position.longitude),
    }),
  };
  const duplicates = listOf ? likelyDuplicates(others, building).slice(0, MAX_DUPLICATES) : [];
  const isFindable = isPlaced(building) || building.address;
  const locate = async () => {
    setLocating(true);
    answer({ position: await currentPosition().finally(() => setLocating(false)) });
  };
  const ifValid = (use) => () => {
    setAsked(true);
    const isWrong = Number.isNaN(building.dwellings) || Number.isNaN(building.occupants);
    return isFindable && !isWrong && use(building);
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
    <section class="card stack">
      <div class="row">
        <${Action}
          class=${position ? "" : "primary"}
          failure=${_(
            "This device gave no position. Tap the building on the map, or enter its address.",
          )}
          onClick=${locate}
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
        pins=${others.filter(isPlaced).map(pinOf)}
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
          ${listOf(duplicates)}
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
    ${
      locating && !position
        ? html`<p class="notice" role="status">${_("Finding your position. Wait, or tap the building on the map.")}</p>`
        : html`<div class="row actions">${actions(ifValid, duplicates.length > 0)}</div>`
    }
  `;
}
