// A shared tablet: choosing whose work it records.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { switchTo } from "../data/account.js";
import { state } from "../data/state.js";
import { syncNow } from "../sync/engine.js";
import { signInUrl } from "../sync/link.js";
import { Action } from "./parts.js";
import { go } from "./routes.js";

export const fullName = ({ user, name }) => (name === user ? user : `${name} (${user})`);

export function Users() {
  const choose = (account) => async () => {
    await switchTo(account);
    go([]);
    syncNow();
  };
  const accounts = [...state.accounts].sort((a, b) => a.name.localeCompare(b.name));
  return html`
    <section class="card stack users">
      <h2>${_("Who is inspecting?")}</h2>
      <div class="views">
        ${accounts.map(
          (account) => html`
            <${Action}
              key=${account.user}
              aria-pressed=${String(account.user === state.account?.user)}
              onClick=${choose(account)}
            >
              ${fullName(account)}
            <//>
          `,
        )}
        <a class="button" href=${signInUrl()}>${_("Someone else")}</a>
      </div>
      <p class="help">
        ${_(
          "Work is recorded as the person chosen here, and sent only while they are signed in. Someone who is not listed must sign in once, with a connection.",
        )}
      </p>
    </section>
  `;
}
