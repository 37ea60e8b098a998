// The address after # names the screen, so that the back button and a reload both work.

import { read, saveSetting } from "../data/database.js";
import { ownerKey, state, update } from "../data/state.js";

export const href = (...route) => `#/${route.join("/")}`;

function show() {
  const route = location.hash.split("/").slice(1).filter(Boolean);
  if (route.join() === state.route.join()) return;
  scrollTo(0, 0);
  update({ route });
  saveSetting("screen", route).catch(() => {});
}

export function go(route, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", href(...route));
  show();
}

/** An app that was killed, as often happens while the camera is open, reopens the form it showed. */
export async function startRouting() {
  const [screen, id] = (await read("settings", "screen").catch(() => null)) ?? [];
  const record = state.records.get(id);
  const wasInForm =
    screen === "inspect" && record?.state === "draft" && ownerKey(record) === ownerKey();
  if (!location.hash && wasInForm) history.replaceState(null, "", href(screen, id));
  addEventListener("hashchange", show);
  show();
}
