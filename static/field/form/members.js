import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { Fields } from "./fields.js";
import { storeyName, typeName } from "./names.js";
import { SIZE_KEYS } from "./navigation.js";
import { AddButton, Card, Fold, RecheckClasses } from "./parts.js";
import { memberSpec, storeyPlaces, surveyPlace } from "./place.js";
import { cellCount, hasTotal, isUpright, newRow, rowTotal } from "./rows.js";
import { CopyButton, RemoveStorey, StoreyTabs } from "./storeys.js";
import { withoutUnusedFields, usesMethod } from "./structure.js";
import { CellBar, Criteria, Tally } from "./tally.js";
import { Totals } from "./totals.js";

/** Whether a storey lists damaged columns or walls, and neither any others nor a total. */
export function lacksUndamaged(storey) {
  const upright = storey.rows.filter(isUpright);
  const hasOthers = (row) => hasTotal(row) || cellCount(row, "0") + cellCount(row, "unseen") > 0;
  return upright.some((row) => rowTotal(row) > 0) && !upright.some(hasOthers);
}

function AddRow({ storey }) {
  const { form } = storey;
  const add = (row) => () => {
    storey.at("rows").update((rows) => [...rows, { ...row, added: true }]);
    if (!row.column_type)
      form.goTo([...storey.path, "rows", storey.value.rows.length, "member", "label"], false);
  };
  const rowOf = (kind) =>
    newRow(["wall", "infill"].includes(kind) ? { kind, direction: "x" } : { kind });
  return html`
    <div class="add-row" role="group" aria-labelledby="add-row-help">
      <p class="help" id="add-row-help">
        ${
          usesMethod(form, "r_index")
            ? _("Add a row for members of another size or failure mode.")
            : _("Add a row for other members.")
        }
      </p>
      <div class="row">
        ${memberSpec(form).fields.kind.choices.map(
          ({ value, label }) =>
            html`<${AddButton} label=${_(label)} onClick=${add(rowOf(value))} />`,
        )}
        ${
          usesMethod(form, "detailed") &&
          form.draft.column_types.map(
            (type) => html`
              <${AddButton}
                label=${typeName(type)}
                onClick=${add({ ...rowOf("column"), column_type: type.id })}
              />
            `,
          )
        }
      </div>
    </div>
  `;
}

function Guidance({ storey }) {
  const sentences = {
    counting: _(
      "Tap a cell for each member, the undamaged ones too. For a large count, tap the cell and type below.",
    ),
    lacking: _(
      "Count the undamaged columns and walls too, or the damage will seem worse than it is.",
    ),
    totalled: _("The members of a total start as not seen. Each tap moves one into its class."),
  };
  let shown = storey.value.rows.some(hasTotal) ? "totalled" : "counting";
  if (lacksUndamaged(storey.value)) shown = "lacking";
  // Every sentence takes up room, so that the grid does not move under a finger when they change.
  return html`
    <div class="notice either ${shown === "lacking" ? "warning" : ""}">
      ${Object.entries(sentences).map(
        ([key, sentence]) => html`<p aria-hidden=${key !== shown}>${sentence}</p>`,
      )}
    </div>
  `;
}

export function MembersStep({ form }) {
  const storey = storeyPlaces(form).find(({ value }) => value.level === form.draft.level);
  const { level } = storey.value;
  return html`
    <${RecheckClasses} form=${form} />
    <${StoreyTabs} form=${form} />
    <${Card} key=${level} id=${storey.id} class="card stack storey" title=${storeyName(level)}>
      <${Totals} storey=${storey} />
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
        <${Fields} at=${withoutUnusedFields(storey)} keys=${["height_m", "weight_kn"]} />
        <${RemoveStorey} form=${form} level=${level} />
      <//>
      ${
        !usesMethod(form, "p25") &&
        html`
          <${Fold}
            title=${_("Size of the building")}
            open=${SIZE_KEYS.some((key) => key in form.draft.survey)}
          >
            <${Fields} at=${surveyPlace(form)} keys=${SIZE_KEYS} />
          <//>
        `
      }
    </div>
  `;
}
