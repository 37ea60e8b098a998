// Who is signed in, the language, and whether this device is ready for a day with no signal.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { chooseLanguage, forgetAccount, openCampaign } from "../data/account.js";
import { config, state } from "../data/state.js";
import { syncNow } from "../sync/engine.js";
import { closeSession } from "../sync/link.js";
import { Confirmed } from "./parts.js";
import { go } from "./routes.js";
import { Users } from "./users.js";

export const LanguageSwitch = () => html`
  <div class="views" role="group" aria-label=${_("Language")}>
    ${config.languages.map(
      ([code, name]) => html`
        <button
          type="button"
          lang=${code}
          aria-pressed=${String(code === state.language)}
          onClick=${() => chooseLanguage(code).catch(() => {})}
        >
          ${name}
        </button>
      `,
    )}
  </div>
`;

const Check = ({ name, ok, yes, no }) => html`
  <li
    class="notice ${ok ? "success" : "warning"}"
    data-check=${name}
    data-ok=${String(Boolean(ok))}
  >
    ${ok ? yes : no}
  </li>
`;

function Readiness() {
  const listed = Object.keys(state.worklist?.stamps ?? {});
  const counts = {
    held: listed.filter((id) => state.buildings.has(id)).length,
    total: listed.length,
  };
  return html`
    <section class="card stack">
      <h2>${_("Before you set out")}</h2>
      <ul class="stack plain">
        <${Check}
          name="app"
          ok=${state.offlineReady}
          yes=${_("The app opens with no connection.")}
          no=${_(
            "The app is not stored on this device yet, so it will not open without a connection.",
          )}
        />
        <${Check}
          name="buildings"
          ok=${state.worklist && counts.held === counts.total}
          yes=${_("The form and your buildings are on this device. Buildings: {total}.", counts)}
          no=${_("The download is not complete. Buildings so far: {held} of {total}.", counts)}
        />
        <${Check}
          name="storage"
          ok=${state.persistent}
          yes=${_("The browser has promised to keep what is stored here.")}
          no=${_(
            "The browser may delete what is stored here if space runs short. Add the app to the home screen, and send or save the outbox often.",
          )}
        />
      </ul>
    </section>
  `;
}

function Account({ account }) {
  const choose = ({ currentTarget: { value } }) => openCampaign(value).then(syncNow);
  const signOut = async () => {
    await closeSession(account.user);
    await forgetAccount(account);
    go([]);
  };
  return html`
    <section class="card stack">
      <h2>${account.name}</h2>
      ${
        account.campaigns.length > 1 &&
        html`
          <label class="labelled">
            ${_("Campaign")}
            <select name="campaign" value=${state.campaign} onChange=${choose}>
              ${account.campaigns.map(
                ({ slug, name }) => html`
                  <option value=${slug}>${name}</option>
                `,
              )}
            </select>
          </label>
        `
      }
      <div class="row">
        <a class="button" href=${state.campaign ? `/c/${state.campaign}/` : "/"}>
          ${_("Dashboard")}
        </a>
        <${Confirmed}
          onClick=${signOut}
          failure=${_("Signing out needs a connection to the server.")}
          question=${_(
            "You will need a connection to sign in again. Unsent work stays on this device until you do.",
          )}
        >
          ${_("Sign out")}
        <//>
      </div>
    </section>
  `;
}

export const DeviceScreen = () => html`
  <h1>${_("This device")}</h1>
  ${state.accounts.length > 0 && html`<${Users} />`}
  <${Readiness} />
  ${
    state.account &&
    html`
      <${Account} account=${state.account} />
    `
  }
  <section class="card stack">
    <h2>${_("Language")}</h2>
    <${LanguageSwitch} />
  </section>
  ${
    state.setup?.campaign.is_demo &&
    html`
      <p><b>${_("This town and its data are invented.")}</b></p>
    `
  }
  <p class="help">${_("quaketag supports an engineer's judgement and does not replace it.")}</p>
  <p class="help">${_("Version {release}", config)}</p>
`;
