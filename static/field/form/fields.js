// One control for each kind of field. Labels, help, units, ranges and choices are the schema's.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { ChoiceField, TicksField } from "./choices.js";
import { NumberField, TextField } from "./inputs.js";
import { isShown } from "./structure.js";
import { isBranch } from "./tree.js";

/** A feature that is either absent, or there and then described. */
function FeatureField({ at, ...layout }) {
  const isThere = isBranch(at.value);
  return html`
    <${ChoiceField}
      at=${at}
      choices=${[...at.spec.choices, { value: "there", text: _("Yes") }]}
      chosen=${isThere ? "there" : at.value}
      onChoose=${(value) => at.set(value === "there" ? {} : value)}
      ...${layout}
    />
    ${isThere && html`<div class="wide nested"><${Fields} at=${at} /></div>`}
  `;
}

export function Field(props) {
  const { type, choices } = props.at.spec;
  let control = type === "string" ? TextField : NumberField;
  if (choices) control = { object: FeatureField, array: TicksField }[type] ?? ChoiceField;
  return html`<${control} ...${props} />`;
}

/** These fields of an object, or all of them, less those that the structure has no use for. */
export const Fields = ({ at, keys = Object.keys(at.spec.fields), ...shared }) => html`
  <div class="fields">
    ${keys
      .filter((key) => isShown(at.at(key)))
      .map((key) => html`<${Field} key=${key} at=${at.at(key)} ...${shared} />`)}
  </div>
`;
