// How many columns and walls a storey has in all. Those of them not rated are listed as not seen.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { NumberField } from "./inputs.js";
import { rowTitle } from "./names.js";
import { isTyped } from "./numbers.js";
import { totalSpec } from "./place.js";
import { UNSEEN, isUpright, rowTotal, totalOf } from "./rows.js";
import { recount, shownRows } from "./tally.js";
import { samePath, setIn } from "./tree.js";

function Total({ row }) {
  const { form, value } = row;
  const total = row.at("expected").as({ ...totalSpec(form.spec), title: rowTitle(form, value) });
  const set = (answer) =>
    recount(row, UNSEEN, (now) => setIn(now, ["expected"], answer), {
      last: total.path,
      continues: (now, draft) => isTyped(now.expected) && samePath(draft.last ?? [], total.path),
    });
  const isExceeded = rowTotal(value) > totalOf(value);
  return html`
    <div class=${isExceeded ? "exceeded" : ""}>
      <${NumberField}
        at=${{ ...total, set }}
        placeholder=${rowTotal(value) || ""}
        help=${N_("Fewer than you rated")}
      />
    </div>
  `;
}

export function Totals({ storey }) {
  const rows = shownRows(storey).filter(({ value }) => isUpright(value));
  if (!rows.length) return null;
  return html`
    <div class="totals" role="group" aria-labelledby="totals-title">
      <p id="totals-title">
        <b>${_("How many does this storey have in all?")}</b>
        ${" "}${_("Include those that you cannot see.")}
      </p>
      <div class="fields">${rows.map((row) => html`<${Total} key=${row.id} row=${row} />`)}</div>
    </div>
  `;
}
