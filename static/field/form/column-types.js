// A column type is a section and its reinforcement, defined once and used on any storey.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { derivedMode } from "../scoring/section.js";
import { AXES } from "../scoring/tally.js";
import { sectionProblem, validAnswers } from "./checks.js";
import { Field } from "./fields.js";
import { TextField } from "./inputs.js";
import { typeName } from "./names.js";
import { AddButton, Card, Confirm } from "./parts.js";
import { memberSpec, place } from "./place.js";
import { SECTION_KEYS } from "./rows.js";
import { choiceOf } from "./schema.js";
import { SectionDrawing } from "./section-drawing.js";
import { omit, pick } from "./tree.js";

/** What shows in the drawing comes first. */
const DRAWN = [
  "cover_mm",
  "bar_diameter_mm",
  "bars_along_x",
  "bars_along_y",
  "tie_diameter_mm",
  "tie_spacing_mm",
  "tie_legs_x",
  "tie_legs_y",
  "hook_deg",
];

const withoutType = (id) => (draft) => ({
  ...draft,
  column_types: draft.column_types.filter((type) => type.id !== id),
  storeys: draft.storeys.map((storey) => ({
    ...storey,
    rows: storey.rows.map((row) =>
      row.column_type === id
        ? { ...omit(row, ["column_type"]), member: omit(row.member, ["reinforcement"]) }
        : row,
    ),
  })),
});

function addType(form, like = {}) {
  const types = form.draft.column_types;
  const id = Math.max(0, ...types.map((type) => type.id)) + 1;
  form.change((draft) => ({ ...draft, column_types: [...types, { ...like, id, name: `C${id}` }] }));
  form.goTo(["column_types", types.length, "size_x_mm"]);
}

function Modes({ form, member }) {
  const modes = AXES.map((axis) => derivedMode(member, axis));
  if (!modes[0])
    return html`<p class="help">${_("Fill in every value to find the failure mode.")}</p>`;
  const [x, y] = modes.map((mode) => _(choiceOf(memberSpec(form).fields.failure_mode, mode).label));
  return html`<p class="modes">${_("Failure mode along x: {x}. Along y: {y}.", { x, y })}</p>`;
}

function ColumnType({ at }) {
  const { form, value } = at;
  const member = { kind: "column", ...validAnswers(pick(value, SECTION_KEYS), at.spec) };
  const fault = sectionProblem(member, form.definition);
  const steel = at.at("reinforcement");
  const steelField = (key) => {
    const field = steel.at(key);
    const problem = fault?.field === key ? fault.message : field.problem;
    return html`<${Field} key=${key} at=${{ ...field, problem }} />`;
  };
  const name = at.at("name").as({ ...at.spec.fields.label, title: N_("Name"), help: "" });
  return html`
    <${Card} id=${at.id} title=${_("Column type {name}", { name: typeName(value) })}>
      <div class="column-type">
        <figure class=${fault ? "impossible" : ""}>
          <${SectionDrawing} member=${member} />
          <figcaption>
            ${
              fault
                ? html`
                  <p class="notice error">
                    <b>${_("This section cannot exist.")}</b>
                    <br />
                    ${fault.message}
                  </p>
                `
                : html`<${Modes} form=${form} member=${member} />`
            }
          </figcaption>
        </figure>
        <div class="fields">
          <${Field} at=${at.at("size_x_mm")} />
          <${Field} at=${at.at("size_y_mm")} />
          ${[...new Set([...DRAWN, ...Object.keys(steel.spec.fields)])].map(steelField)}
          <${TextField} at=${name} />
        </div>
      </div>
      <div class="row">
        <button type="button" onClick=${() => addType(form, value)}>
          ${_("Make a similar type")}
        </button>
        <${Confirm}
          label=${_("Remove this type")}
          question=${_("Its columns will lose their section. Remove it?")}
          onConfirm=${() => form.change(withoutType(value.id))}
        />
      </div>
    <//>
  `;
}

export const ColumnTypes = ({ form }) => html`
  ${form.draft.column_types.map(
    (type, index) => html`
      <${ColumnType} key=${type.id} at=${place(form, ["column_types", index], memberSpec(form))} />
    `,
  )}
  <div class="row">
    <${AddButton} label=${_("Define a column type")} onClick=${() => addType(form)} />
  </div>
`;
