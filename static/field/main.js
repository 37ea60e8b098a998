import { html, render } from "../shared/view.js";
import { loadAccount, loadLanguage } from "./data/account.js";
import { loadRecords } from "./data/records.js";
import { subscribe, update } from "./data/state.js";
import { askForPersistence, keepOffline } from "./installation.js";
import { guardLeaving } from "./leaving.js";
import { App, CannotStore } from "./screens/app.js";
import { startRouting } from "./screens/routes.js";
import { startSync } from "./sync/engine.js";

const root = document.getElementById("app");

async function start() {
  await loadLanguage();
  try {
    await Promise.all([loadAccount(), loadRecords()]);
  } catch (error) {
    return render(
      html`
        <${CannotStore} error=${error} />
      `,
      root,
    );
  }
  await startRouting();
  subscribe(() =>
    render(
      html`
        <${App} />
      `,
      root,
    ),
  );
  update();
  startSync();
  keepOffline();
  askForPersistence();
  guardLeaving();
}

start();
