import { _ } from "../../shared/i18n.js";
import { html, useEffect } from "../../shared/view.js";
import { allBuildings } from "../data/buildings.js";
import { watchPosition } from "../data/places.js";
import { recordsWhere } from "../data/records.js";
import { ownerKey, state } from "../data/state.js";
import { useTapGuard } from "../form/tap-guard.js";
import { syncNow } from "../sync/engine.js";
import { signInUrl } from "../sync/link.js";
import { AddScreen } from "./add.js";
import { Banners } from "./banners.js";
import { BuildingScreen } from "./building.js";
import { DeviceScreen, LanguageSwitch } from "./device.js";
import { EditBuildingScreen } from "./edit-building.js";
import { InspectScreen } from "./inspect.js";
import { ListScreen, MapScreen } from "./list.js";
import { OutboxScreen, isOwed, linkText } from "./outbox.js";
import { PlacardScreen } from "./placard.js";
import { href } from "./routes.js";
import { Users } from "./users.js";
import { WithdrawScreen } from "./withdraw.js";

const SCREENS = {
  map: MapScreen,
  add: AddScreen,
  building: BuildingScreen,
  edit: EditBuildingScreen,
  inspect: InspectScreen,
  withdraw: WithdrawScreen,
  placard: PlacardScreen,
};
/** These work before a campaign has been downloaded. */
const ALWAYS = { outbox: OutboxScreen, device: DeviceScreen };

export const CannotStore = ({ error }) => html`
  <main class="screen stack">
    <h1>${_("This browser will not let the app store anything")}</h1>
    <p class="notice error" role="alert">
      ${_(
        "Inspections could not be kept safe here. Leave private browsing, free some space, and open the app again. Do not clear the site's data: it may hold unsent inspections.",
      )}
    </p>
    <p class="help">${error.name}: ${error.message}</p>
    <button type="button" class="primary" onClick=${() => location.reload()}>
      ${_("Try again")}
    </button>
  </main>
`;

function Welcome() {
  if (!state.account && state.accounts.length)
    return html`<h1>${_("Inspect buildings after an earthquake")}</h1><${Users} />`;
  const isOut = state.link === "signed-out";
  let text = _("Downloading the form and your buildings…");
  if (isOut)
    text = _("Sign in once while you have a connection. After that the app works with no signal.");
  else if (state.link === "offline")
    text = _(
      "The server cannot be reached. The app needs it once, to download the form and your buildings.",
    );
  else if (state.account && !state.campaign)
    text = _("You are not an inspector in any campaign. Ask a coordinator to add you.");
  return html`
    <section class="card stack welcome">
      <h1>${_("Inspect buildings after an earthquake")}</h1>
      <p role="status">${text}</p>
      ${
        isOut &&
        html`
          <a class="button primary" href=${signInUrl()}>${_("Sign in")}</a>
        `
      }
      ${
        state.link === "offline" &&
        html`
          <button type="button" onClick=${syncNow}>${_("Try again")}</button>
        `
      }
      <${LanguageSwitch} />
    </section>
  `;
}

function Header({ screen }) {
  const unsent = recordsWhere(isOwed).length;
  const link = (name, text) => html`
    <a
      href=${name ? href(name) : href()}
      data-screen=${name || "list"}
      aria-current=${name === screen ? "page" : undefined}
    >
      ${text}
    </a>
  `;
  return html`
    <header class="app-bar">
      <p class="where">
        <strong>${state.setup?.campaign.name ?? "quaketag"}</strong>
        <span class="link" data-link=${state.link} data-syncing=${String(state.syncing)}>
          ${linkText()}
        </span>
      </p>
      ${
        state.account &&
        html`<a class="user" href=${href("device")}>${_("Recording as {user}", { user: state.account.name })}</a>`
      }
      <nav aria-label=${_("Field app")}>
        ${link("", _("Buildings"))} ${link("map", _("Map"))}
        ${link(
          "outbox",
          html`
            ${_("Outbox")}${
              unsent > 0 &&
              html`
                <span class="count">${unsent}</span>
              `
            }
          `,
        )}
        ${link("device", _("Device"))}
      </nav>
    </header>
  `;
}

export function App() {
  const [screen = "", ...parameters] = state.route;
  const isReady = Boolean(state.setup);
  useEffect(() => void (isReady && watchPosition()), [isReady]);
  const named = (screens) => Object.hasOwn(screens, screen) && screens[screen];
  const Screen = named(ALWAYS) || (isReady ? named(SCREENS) || ListScreen : Welcome);
  const shown = [ownerKey(), state.language, ...state.route].join();
  useTapGuard(shown);
  const buildings = isReady && screen !== "inspect" ? allBuildings() : null;
  return html`
    <${Header} screen=${screen} />
    <main class="screen stack" data-screen=${screen || "list"} data-saving=${String(state.saving)}>
      <${Banners} screen=${screen} buildings=${buildings} />
      <${Screen}
        key=${shown}
        parameters=${parameters}
        buildings=${buildings}
      />
    </main>
  `;
}
