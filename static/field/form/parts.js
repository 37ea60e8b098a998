// Small pieces that several steps use.

import { _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { rowName, rowTraits } from "./names.js";
import { rowTotal } from "./rows.js";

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
      ${asking &&
      html`<button type="button" class="danger" onClick=${confirm}>${_("Yes")}</button>`}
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
    <b>${rowName(value)}</b>
    <small>
      ${rowTotal(value) > 0 && html`<span class="total">${rowTotal(value)}</span>`}${rowTraits(
        form,
        value,
      )}
    </small>
  </p>
`;

export const OnlyForConcrete = ({ form }) =>
  (form.draft.survey.structure ?? "rc") !== "rc" &&
  html`
    <p class="notice">${_("This step applies to reinforced concrete only. You can skip it.")}</p>
  `;
