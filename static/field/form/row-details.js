// What a row's members share, and those of them that are described one by one.

import { N_, _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { Described, describeOneMember } from "./described.js";
import { ChoiceField } from "./choices.js";
import { Field, Fields } from "./fields.js";
import { typeName } from "./names.js";
import { textOf } from "./numbers.js";
import { AddButton, Confirm, Fold } from "./parts.js";
import { memberPlace, memberSpec } from "./place.js";
import { VARY_BY_STOREY } from "./rows.js";
import { withoutUnusedFields, usesMethod } from "./structure.js";
import { setIn, startsWith } from "./tree.js";

const SIZES = ["size_x_mm", "size_y_mm"];
const CALCULATED = ["strength_kn", "ductility_index"];
const ASKED = {
  column: ["label", ...SIZES, "failure_mode", "direction", ...CALCULATED],
  wall: ["label", ...SIZES, "direction", "boundary_columns", "failure_mode", ...CALCULATED],
  beam: ["label", ...SIZES, "failure_mode", "direction"],
  infill: ["label", ...SIZES, "direction"],
};
const IN_THE_GRID = ["tally", "counts", "expected"];
const COLUMN_TYPE = {
  title: N_("Column type"),
  help: N_("It gives the size and the reinforcement."),
};

export const hasType = (row) => row.value.column_type !== undefined;

/** Which column type a row is, and what differs from that type on this storey. */
export function ColumnTypeChoice({ row, heading }) {
  const types = row.form.draft.column_types;
  const type = types.find(({ id }) => id === row.value.column_type);
  const choices = types.map((one) => ({ value: one.id, text: typeName(one) }));
  const reinforcement = memberPlace(row).at("reinforcement");
  const choose = (id) => row.update((now) => setIn(now, ["column_type"], id));
  const forget = () =>
    row.update((now) => setIn(setIn(now, ["column_type"]), ["member", "reinforcement"]));
  const at = { ...row.at("column_type").as(COLUMN_TYPE), set: forget };
  return html`
    <div class="fields">
      <${ChoiceField} inline at=${at} choices=${choices} onChoose=${choose} heading=${heading} />
      ${
        type &&
        VARY_BY_STOREY.map(
          (key) => html`
            <${Field}
              at=${reinforcement.at(key)}
              placeholder=${textOf(type.reinforcement?.[key])}
              help=${N_("Only if it differs from the column type on this storey.")}
            />
          `,
        )
      }
    </div>
  `;
}

function Details({ row }) {
  const { form, value } = row;
  const member = withoutUnusedFields(memberPlace(row));
  const { kind } = member.value;
  const keys = ASKED[kind].filter((key) => !(hasType(row) && SIZES.includes(key)));
  const direction = member.spec.fields.direction;
  const isPlanar = kind === "wall" || kind === "infill";
  const choices = direction.choices.filter((choice) => !isPlanar || choice.value !== "both");
  const fields = { ...member.spec.fields, direction: { ...direction, choices } };
  const offersType =
    kind === "column" && usesMethod(form, "detailed") && form.draft.column_types.length > 0;
  const remove = () =>
    form.change((draft) => ({ ...setIn(draft, row.path), selected: null, undo: [] }));
  return html`
    <h4>${_("Single members, with cracks, signs and photos")}</h4>
    ${value.described.map(
      (_one, index) => html`
        <${Described} row=${row} at=${row.at("described", index).as(memberSpec(form))} />
      `,
    )}
    <div class="row">
      <${AddButton}
        label=${_("A member that is not counted yet")}
        onClick=${() => describeOneMember(row)}
      />
    </div>
    <h4>${_("All members of this row")}</h4>
    ${(hasType(row) || offersType) && html`<${ColumnTypeChoice} row=${row} />`}
    <${Fields} at=${member.as({ ...member.spec, fields })} keys=${keys} explained />
    <${Confirm}
      label=${_("Remove this row")}
      question=${_("Remove the row and all its counts?")}
      onConfirm=${remove}
    />
  `;
}

/** Built only once it is opened or led to, so that a tap on the grid redraws little. */
export function RowDetails({ row }) {
  const [opened, setOpened] = useState(false);
  const last = row.form.draft.last ?? [];
  const isLedTo = startsWith(last, row.path) && !IN_THE_GRID.includes(last[row.path.length]);
  return html`
    <${Fold} title=${_("Details")} onToggle=${({ target }) => setOpened(target.open)}>
      ${(opened || isLedTo) && html`<${Details} row=${row} />`}
    <//>
  `;
}
