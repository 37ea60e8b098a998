// Keeping the app, and what it stores, on the device.

import { flush, hasUnsavedAnswers } from "./data/records.js";
import { update } from "./data/state.js";

const CHECK_FOR_RELEASE_MS = 3600_000;

export async function askForPersistence() {
  update({ persistent: (await navigator.storage?.persist?.().catch(() => false)) ?? false });
}

/** A new release waits until the user restarts, so that it never changes under an open form. */
export async function keepOffline() {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  let wasControlled = Boolean(workers.controller);
  workers.ready.then(() => update({ offlineReady: true }));
  workers.addEventListener("controllerchange", async () => {
    if (!wasControlled) return void (wasControlled = true);
    await flush();
    if (!hasUnsavedAnswers()) location.reload();
  });
  const check = async () => {
    const registration = await workers.register("/field/sw.js");
    const offer = () =>
      registration.active && registration.waiting && update({ newRelease: registration.waiting });
    const follow = () => registration.installing?.addEventListener("statechange", offer);
    registration.onupdatefound = follow;
    follow();
    offer();
    await registration.update();
  };
  // On a poor link the first try may fail, and the app would not open offline.
  const keepChecking = async () => {
    await check().catch(() => {});
    setTimeout(keepChecking, workers.controller ? CHECK_FOR_RELEASE_MS : 20_000);
  };
  keepChecking();
  addEventListener("online", () => check().catch(() => {}));
}
