import { N_, _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { Action } from "./parts.js";

const NOT_SAVED = {
  cancelled: N_("No file was saved. Your work is still on this device."),
  expired: N_("The file is ready, but not saved yet. Tap the button again."),
};

/** A button that saves a file, and says so if it did not. */
export function SaveFile({ save, children }) {
  const [outcome, setOutcome] = useState(null);
  const run = async () => {
    setOutcome(null);
    setOutcome(await save());
  };
  return html`
    <${Action} failure=${_("The file could not be made. Try again.")} onClick=${run}>${children}<//>
    ${
      NOT_SAVED[outcome] &&
      html`<p class="notice warning" role="alert" data-file=${outcome}>${_(NOT_SAVED[outcome])}</p>`
    }
  `;
}
