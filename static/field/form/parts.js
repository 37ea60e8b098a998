// Small pieces that several steps use.

import { _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { rowName, rowTraits } from "./names.js";
import { rowTotal } from "./rows.js";
import { usesMethod } from "./structure.js";
import { omit } from "./tree.js";

export const Card = ({ title, help, aside, children, ...rest }) => html`
  <section class="card stack" ...${rest}>
    <header>
      <div class="row spread">
        <h3>${title}</h3>
        ${aside}
      </div>
      ${help && html`<p class="help">${help}</p>`}
    </header>
    ${children}
  </section>
`;

/** Folded away until it is wanted. It is `open` at first only, and then as the user leaves it. */
export function Fold({ title, open = false, children, ...rest }) {
  const [openAtFirst] = useState(open);
  return html`
    <details class="fold" open=${openAtFirst} ...${rest}>
      <summary>${title}</summary>
      <div class="stack">${children}</div>
    </details>
  `;
}

/** A button for what cannot be undone. "Keep it" takes its place, so a double tap does no harm. */
export function Confirm({ label, question, onConfirm }) {
  const [asking, setAsking] = useState(false);
  const confirm = () => {
    setAsking(false);
    onConfirm();
  };
  return html`
    <div class="row">
      <button type="button" class=${asking ? "" : "danger"} onClick=${() => setAsking(!asking)}>
        ${asking ? _("Keep it") : label}
      </button>
      ${asking && html`<span role="alert">${question}</span>`}
      ${
        asking && html`<button type="button" class="danger" onClick=${confirm}>${_("Yes")}</button>`
      }
    </div>
  `;
}

export const AddButton = ({ label, ...rest }) => html`
  <button type="button" class="add" ...${rest}>
    <span aria-hidden="true">+</span>
    ${label}
  </button>
`;

export const RowHeading = ({ row: { form, value } }) => html`
  <p class="row-name">
    <b>${rowName(form, value)}</b>
    <small>
      ${rowTotal(value) > 0 && html`<span class="total">${rowTotal(value)}</span>`}${rowTraits(
        form,
        value,
      )}
    </small>
  </p>
`;

export const OnlyForConcrete = ({ form, method }) =>
  !usesMethod(form, method) &&
  html`
    <p class="notice warning">
      ${_("This step is for reinforced concrete. Its answers are kept, but not scored.")}
    </p>
  `;

export function RecheckClasses({ form }) {
  if (!form?.draft.recheck_classes) return null;
  const done = () => form.change((draft) => omit(draft, ["recheck_classes"]));
  const button =
    form.draft.step === "members"
      ? html`<button type="button" onClick=${done}>${_("I checked them")}</button>`
      : html`<button type="button" onClick=${() => form.turn("members")}>${_("Go there")}</button>`;
  return html`
    <div class="notice warning recheck" role="status">
      <p>
        ${_(
          "You changed the structure after rating members. They still count, but the classes now mean other damage: check them.",
        )}
      </p>
      ${button}
    </div>
  `;
}

/** The crack widths of the classes, where they are not concrete's. */
export function CrackScale({ form }) {
  const limits = form.definition.rules.damage.burland_limits_mm;
  if (usesMethod(form, "concrete_cracks")) return null;
  return html`
    <p class="help">
      ${_(
        "Cracks are classed on Burland's scale: I under {first} mm, II to {second}, III to {third}, IV to {fourth}, and V if wider. A diagonal crack, or one in steel, can give a worse class.",
        { first: limits.I, second: limits.II, third: limits.III, fourth: limits.IV },
      )}
    </p>
  `;
}
