// What the inspector must know whichever screen is showing.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { allAlerts, nameOf } from "../data/buildings.js";
import { flush } from "../data/records.js";
import { state } from "../data/state.js";
import { signInUrl } from "../sync/link.js";
import { ALERTS, PlacardBadge } from "./parts.js";
import { href } from "./routes.js";

const CLOCK_TOLERANCE_MS = 10 * 60_000;

const Banner = ({ name, tone = "warning", text, children }) => html`
  <div
    class="notice banner ${tone}"
    data-banner=${name}
    role=${tone === "error" ? "alert" : "status"}
  >
    <p>${text}</p>
    ${children}
  </div>
`;

function Alerts({ buildings }) {
  const alerts = allAlerts(buildings);
  const row = ({ building, standing, repost }) => html`
    <a class="button" href=${href("building", building.id)}>
      <${PlacardBadge} tag=${standing} />
      ${
        repost
          ? _("Change the placard at {building}", { building: nameOf(building) })
          : nameOf(building)
      }
    </a>
  `;
  return [...new Set(alerts.map(({ kind }) => kind))].map(
    (kind) => html`
      <${Banner} key=${kind} name="alerts" tone="error" text=${_(ALERTS[kind])}>
        <div class="row">${alerts.filter((alert) => alert.kind === kind).map(row)}</div>
      <//>
    `,
  );
}

export function Banners({ screen, buildings }) {
  const isOverview = ["", "outbox", "device"].includes(screen);
  const minutes = Math.round(Math.abs(state.clockSkewMs) / 60_000);
  const restart = () => state.newRelease.postMessage("take-over");
  return html`
    ${
      state.saveFailed &&
      html`
        <${Banner}
          name="save-failed"
          tone="error"
          text=${_(
            "Your last answers are not saved: the device refused to store them. Keep this page open, and free some space.",
          )}
        >
          <button type="button" onClick=${flush}>${_("Try again")}</button>
        <//>
      `
    }
    ${
      buildings &&
      (isOverview || screen === "map") &&
      html`
        <${Alerts} buildings=${buildings} />
      `
    }
    ${
      isOverview &&
      state.setup &&
      state.link === "signed-out" &&
      html`
        <${Banner}
          name="signed-out"
          text=${_(
            "You are not signed in. You can go on inspecting, and nothing is lost. Sign in as {user} to send it.",
            { user: state.account.user },
          )}
        >
          <a class="button primary" href=${signInUrl()}>${_("Sign in")}</a>
        <//>
      `
    }
    ${
      isOverview &&
      !isSecureContext &&
      html`
        <${Banner}
          name="plain-http"
          text=${_(
            "This address is not secure (HTTP). You can inspect and send, but the app will not open without a connection, cannot be installed, and cannot use GPS. Ask the coordinator for the HTTPS address.",
          )}
        />
      `
    }
    ${
      isOverview &&
      Math.abs(state.clockSkewMs) > CLOCK_TOLERANCE_MS &&
      html`
        <${Banner}
          name="clock"
          text=${_(
            "This device's clock is {minutes} minutes away from the server's. Correct it, or your inspections will carry the wrong time.",
            { minutes },
          )}
        />
      `
    }
    ${
      isOverview &&
      state.syncProblem &&
      html`
        <${Banner} name="sync-problem" text=${state.syncProblem} />
      `
    }
    ${
      isOverview &&
      state.newRelease &&
      html`
        <${Banner}
          name="new-release"
          tone=""
          text=${_("A new version of the app is ready. Your drafts and outbox are kept.")}
        >
          <button type="button" onClick=${restart}>${_("Restart the app")}</button>
        <//>
      `
    }
  `;
}
