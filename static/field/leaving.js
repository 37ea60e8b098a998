// Answers that are not on the disk when the user leaves. iOS never fires `beforeunload`, and
// kills a hidden app with no `pagehide`.

import { _ } from "../shared/i18n.js";
import { flush, hasUnsavedAnswers } from "./data/records.js";
import { state } from "./data/state.js";

const wouldLoseAnswers = () => state.saveFailed && hasUnsavedAnswers();

export function guardLeaving() {
  let hasAgreed = false;
  document.addEventListener("visibilitychange", () => document.hidden && flush());
  addEventListener("pagehide", flush);
  addEventListener("click", (event) => {
    const link = /** @type {Element} */ (event.target).closest('a[href]:not([href^="#"])');
    hasAgreed = false;
    if (!link || !wouldLoseAnswers()) return;
    hasAgreed = confirm(_("Your last answers are not saved. Leave the app, and lose them?"));
    if (!hasAgreed) event.preventDefault();
  });
  // Elsewhere, closing the tab or reloading it can be questioned too.
  addEventListener("beforeunload", (event) => {
    if (wouldLoseAnswers() && !hasAgreed) event.preventDefault();
  });
}
