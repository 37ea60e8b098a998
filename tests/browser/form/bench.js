// The form without the app around it. Its draft passes through JSON at every change, as if stored.

import { InspectionForm, newDraft, toInspection } from "/static/field/form/index.js";
import { html, render } from "/static/shared/view.js";

const Photos = ({ member }) => html` <p data-photos=${member ?? ""}>Photos</p> `;
const building = { id: "7b0c1a52-0d5e-4c53-9c0e-3f1f6f1d2a10", name: "An invented building" };
const root = document.getElementById("form");

window.bench = {
  open({ definition, draft, problems, standing, ...start }) {
    const show = (changed) => {
      this.draft = JSON.parse(JSON.stringify(changed));
      const props = { definition, problems, standing, Photos, draft: this.draft };
      render(html` <${InspectionForm} ...${props} onChange=${show} onSubmit=${submit} /> `, root);
    };
    const submit = (final, result) => (this.saved = { document: toInspection(final), result });
    this.saved = null;
    render(null, root);
    show(draft ?? newDraft({ building, ...start }));
  },
  document() {
    return toInspection(this.draft);
  },
};
