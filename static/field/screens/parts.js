// Small pieces that several screens show.

import { N_, _ } from "../../shared/i18n.js";
import { html, useRef, useState } from "../../shared/view.js";
import { expectedTag, inspectionsOf } from "../data/buildings.js";
import { state } from "../data/state.js";
import { TagBadge } from "../form/index.js";
import { guardTaps, useTapGuard } from "../form/tap-guard.js";
import { href } from "./routes.js";

export const USES = {
  residential: N_("Homes"),
  mixed: N_("Homes and business"),
  commercial: N_("Business"),
  hospital: N_("Hospital or clinic"),
  school: N_("School"),
  shelter: N_("Shelter"),
  emergency: N_("Fire, police or emergency operations"),
  public: N_("Public building"),
  industrial: N_("Industry"),
  other: N_("Other"),
};

export const ALERTS = {
  failed: N_("The server could not score your inspection"),
  differs: N_("The server's tag differs from the placard that you posted."),
  stricter: N_("The server gave your inspection a stricter tag than this device did."),
  door: N_("The placard on the door is not the building's tag."),
};

/**
 * In the campaign's time zone, where the browser knows it.
 * @param {Intl.DateTimeFormatOptions} options
 */
export function timeText(
  iso,
  options = { dateStyle: "medium", timeStyle: "short" },
  language = state.language,
) {
  const locale = language === "en" ? "en-GB" : language;
  try {
    return new Date(iso).toLocaleString(locale, {
      ...options,
      timeZone: state.setup?.campaign.time_zone,
    });
  } catch {
    return new Date(iso).toLocaleString(locale, options);
  }
}

export const NotHeld = () => html`
  <h1>${_("This building is not on this device")}</h1>
  <a class="button" href=${href()}>${_("Buildings")}</a>
`;

export const PlacardBadge = ({ tag }) =>
  tag
    ? html`
        <${TagBadge} tag=${tag} />
      `
    : html`
        <span class="tag tag-none">${_("No placard")}</span>
      `;

export function BuildingBadge({ building }) {
  const { tag, provisional } = expectedTag(building);
  const [latest] = inspectionsOf(building);
  if (tag)
    return html`
      <${TagBadge} tag=${tag} />
      ${
        provisional &&
        html`
          <small>${_("Provisional")}</small>
        `
      }
    `;
  let text = latest ? _("Not determined") : _("Not visited");
  if (latest?.access === "none") text = _("No access");
  if (building.visit === "tag_removed" && latest?.status !== "provisional") text = _("Tag removed");
  return html`
    <span class="tag tag-none">${text}</span>
  `;
}

/** A button whose work may take a moment, or fail. It says so, and a second tap does nothing. */
export function Action({ onClick, failure, children, ...attributes }) {
  const [stage, setStage] = useState("idle");
  const isBusy = useRef(false);
  const run = async () => {
    if (isBusy.current) return;
    isBusy.current = true;
    setStage("busy");
    try {
      await onClick();
      guardTaps();
      setStage("idle");
    } catch {
      setStage("failed");
    }
    isBusy.current = false;
  };
  return html`
    <button type="button" ...${attributes} disabled=${stage === "busy"} onClick=${run}>
      ${children}
    </button>
    ${
      stage === "failed" &&
      html`
        <p class="notice error" role="alert">
          ${failure ?? _("This could not be saved on the device. Free some space, and try again.")}
        </p>
      `
    }
  `;
}

/** An action that cannot be undone. The answer that keeps things takes the first button's place. */
export function Confirmed({ question, onClick, children, failure }) {
  const [asking, setAsking] = useState(false);
  useTapGuard(asking);
  if (!asking)
    return html`
      <button type="button" class="danger" onClick=${() => setAsking(true)}>${children}</button>
    `;
  return html`
    <div class="notice warning row confirm" role="alert">
      <p>${question}</p>
      <button type="button" onClick=${() => setAsking(false)}>${_("Cancel")}</button>
      <${Action} class="danger" failure=${failure} onClick=${onClick}>${children}<//>
    </div>
  `;
}
