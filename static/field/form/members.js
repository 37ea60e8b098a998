import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { Fields } from "./fields.js";
import { storeyName, typeName } from "./names.js";
import { AddButton, Card, Fold } from "./parts.js";
import { memberSpec, storeyPlaces } from "./place.js";
import { cellCount, newRow, rowTotal } from "./rows.js";
import { CopyButton, RemoveStorey, StoreyTabs } from "./storeys.js";
import { CellBar, Criteria, Tally } from "./tally.js";

/** Whether a storey lists damaged columns or walls, and not one that is sound or hidden. */
export function lacksUndamaged(storey) {
  const upright = storey.rows.filter(({ member }) => ["column", "wall"].includes(member.kind));
  const hasOthers = (row) => cellCount(row, "0") + cellCount(row, "unseen") > 0;
  return upright.some((row) => rowTotal(row) > 0) && !upright.some(hasOthers);
}

function AddRow({ storey }) {
  const { form } = storey;
  const add = (row) => () => {
    storey.at("rows").update((rows) => [...rows, row]);
    if (!row.column_type)
      form.goTo([...storey.path, "rows", storey.value.rows.length, "member", "label"], false);
  };
  const rowOf = (kind) =>
    newRow(["wall", "infill"].includes(kind) ? { kind, direction: "x" } : { kind });
  return html`
    <div class="add-row" role="group" aria-labelledby="add-row-help">
      <p class="help" id="add-row-help">
        ${_("Add a row for members of another size or failure mode.")}
      </p>
      <div class="row">
        ${memberSpec(form).fields.kind.choices.map(
          ({ value, label }) =>
            html`<${AddButton} label=${_(label)} onClick=${add(rowOf(value))} />`,
        )}
        ${form.draft.column_types.map(
          (type) => html`
            <${AddButton}
              label=${typeName(type)}
              onClick=${add({ ...rowOf("column"), column_type: type.id })}
            />
          `,
        )}
      </div>
    </div>
  `;
}

function Guidance({ storey }) {
  if (storey.value.rows.some((row) => row.expected)) {
    return html`
      <p class="notice">
        ${_("These members were copied, and start as not seen. Each tap moves one into its class.")}
      </p>
    `;
  }
  // Both sentences take up room, so that the grid does not move under a finger when they change.
  const lacking = lacksUndamaged(storey.value);
  return html`
    <div class="notice either ${lacking ? "warning" : ""}">
      <p aria-hidden=${lacking}>
        ${_(
          "Tap a cell for each member, the undamaged ones too. For a large count, tap the cell and type below.",
        )}
      </p>
      <p aria-hidden=${!lacking}>
        ${_("Count the undamaged columns and walls too, or the damage will seem worse than it is.")}
      </p>
    </div>
  `;
}

export function MembersStep({ form }) {
  const storey = storeyPlaces(form).find(({ value }) => value.level === form.draft.level);
  const { level } = storey.value;
  return html`
    <${StoreyTabs} form=${form} />
    <${Card} key=${level} id=${storey.id} class="card stack storey" title=${storeyName(level)}>
      <div class="either-or">
        <${CopyButton} form=${form} level=${level} />
        <${Guidance} storey=${storey} />
      </div>
      <${Tally} storey=${storey} />
      <${CellBar} storey=${storey} />
      <${AddRow} storey=${storey} />
    <//>
    <div class="side-by-side" key="folds-${level}">
      <${Fold} title=${_("What the classes mean")}><${Criteria} form=${form} /><//>
      <${Fold} title=${_("More about this storey")}>
        <${Fields} at=${storey} keys=${["height_m", "weight_kn"]} />
        <${RemoveStorey} form=${form} level=${level} />
      <//>
    </div>
  `;
}
