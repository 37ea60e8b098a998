// A member that is entered by itself, with its cracks, signs and photos.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { memberClass } from "../scoring/damage.js";
import { validAnswers } from "./checks.js";
import { Field, Fields } from "./fields.js";
import { cellMeaning, joined } from "./names.js";
import { Confirm, CrackScale, Fold } from "./parts.js";
import { memberSpec } from "./place.js";
import { UNSEEN, hasTotal, withMore } from "./rows.js";
import { structureOf } from "./structure.js";
import { getIn, setIn } from "./tree.js";

export function describedClass({ form, value: row }, one) {
  const member = { kind: row.member.kind, ...validAnswers(one, memberSpec(form)) };
  return memberClass(member, form.definition.rules, structureOf(form.draft)) ?? UNSEEN;
}

/** Photos find their member by its label, so each gets one that no other has: M1, M2 and so on. */
function nextLabel(draft) {
  const labels = draft.storeys.flatMap(({ rows }) => rows.flatMap((row) => row.described));
  let number = (draft.labels_given ?? 0) + 1;
  while (labels.some(({ label }) => label === `M${number}`)) number += 1;
  return number;
}

/** Take one member out of a cell to describe it; with no cell, it is one not yet counted. */
export function describeOneMember(row, cell) {
  row.form.change((draft) => {
    const before = getIn(draft, row.path);
    const number = nextLabel(draft);
    const isRated = cell && cell !== UNSEEN;
    const one = { label: `M${number}`, ...(isRated && { damage: cell }) };
    const rest = isRated || (cell && !hasTotal(before)) ? withMore(before, cell, -1) : before;
    const after = { ...rest, described: [...before.described, one] };
    return { ...setIn(draft, row.path, after), labels_given: number, undo: [] };
  });
  row.form.goTo([...row.path, "described", row.value.described.length, "cracks", "flexural_mm"]);
}

export function Described({ row, at }) {
  const { form, value } = at;
  const { Photos } = form;
  const label = value.label?.trim();
  const counted = cellMeaning(form, describedClass(row, value)).name;
  return html`
    <${Fold} title=${joined(label, counted)} class="fold described">
      <div class="fields">
        <${Field} at=${at.at("label")} />
        ${(value.count ?? 1) !== 1 && html`<${Field} at=${at.at("count")} />`}
        ${Object.keys(at.spec.fields.cracks.fields).map(
          (key) => html`<${Field} at=${at.at("cracks", key)} />`,
        )}
      </div>
      <p class="help">${_(at.spec.fields.cracks.help)}</p>
      <${CrackScale} form=${form} />
      <${Fields} at=${at} keys=${["signs", "damage"]} />
      <p class="notice" aria-live="polite">
        ${_("This member is counted in the grid as: {damage}. Do not tap it in again.", {
          damage: counted,
        })}
      </p>
      ${
        Photos &&
        label &&
        html`
          <p class="help">${_("Photos are filed under the label, so settle the label first.")}</p>
          <${Photos} member=${label} />
        `
      }
      <${Confirm}
        label=${_("Remove this member")}
        question=${_("Remove it from the count too?")}
        onConfirm=${() => at.set(undefined)}
      />
    <//>
  `;
}
