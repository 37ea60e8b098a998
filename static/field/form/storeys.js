// Choosing, adding, copying and removing storeys.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import {
  atLevel,
  copyOfStorey,
  levelAbove,
  levelBelow,
  showingStorey,
  storeyAt,
  storeysExcept,
} from "./draft.js";
import { storeyName } from "./names.js";
import { AddButton, Confirm } from "./parts.js";
import { rowTotal } from "./rows.js";
import { percent } from "./summary.js";

export const isCounted = (storey) => Boolean(storey?.rows.some((row) => rowTotal(row) > 0));

/** The counted storey that an empty one can be copied from: the nearest below, or else above. */
function sourceFor(draft, level) {
  const counted = draft.storeys.filter(isCounted);
  return counted.findLast((storey) => storey.level < level) ?? counted[0];
}

export function CopyButton({ form, level }) {
  const source = sourceFor(form.draft, level);
  const target = storeyAt(form.draft, level);
  if (!source || isCounted(target)) return null;
  // A height or weight that is already entered stays.
  const copy = {
    ...copyOfStorey(source, level),
    ...target,
    rows: copyOfStorey(source, level).rows,
  };
  return html`
    <button
      type="button"
      class="primary"
      onClick=${() => form.change((draft) => showingStorey(draft, copy))}
    >
      ${_("Copy members and sizes from: {storey}", { storey: storeyName(source.level) })}
    </button>
  `;
}

export const CountButton = ({ form, level }) => html`
  <button type="button" onClick=${() => form.turn("members", atLevel(level))}>
    ${_("Count the members")}
  </button>
`;

export function RemoveStorey({ form, level }) {
  const remove = () =>
    form.change((draft) => atLevel(1)({ ...draft, storeys: storeysExcept(draft, level) }));
  return html`
    <${Confirm}
      label=${level === 1 ? _("Empty this storey") : _("Remove this storey")}
      question=${_("Remove all that is entered for this storey?")}
      onConfirm=${remove}
    />
  `;
}

/** Every level from the lowest to the highest, so that none has to be filled to reach another. */
export function levelsOf(form) {
  const listed = form.draft.storeys.map(({ level }) => level);
  const top = Math.max(...listed, form.survey.storey_count ?? 1);
  const levels = [listed[0]];
  while (levels.at(-1) < top) levels.push(levelAbove(levels.at(-1)));
  return levels;
}

export function StoreyTabs({ form }) {
  const { draft, result } = form;
  const levels = levelsOf(form);
  const { min, max } = form.spec.fields.storeys.item.fields.level;
  const show = (level) => () => form.change(atLevel(level));
  const status = (level) => {
    const directions = result.r_index?.storeys.filter(({ storey }) => storey === level) ?? [];
    const [lowest] = directions.sort((a, b) => a.value - b.value);
    if (lowest) return `R ${percent(lowest)}`;
    return isCounted(storeyAt(draft, level)) ? _("Listed") : _("Empty");
  };
  return html`
    <div class="storey-tabs" role="group" aria-label=${_("Storeys")}>
      ${levels.map(
        (level) => html`
          <button
            type="button"
            key=${level}
            aria-pressed=${level === draft.level}
            onClick=${show(level)}
          >
            ${storeyName(level)}
            <small>${status(level)}</small>
          </button>
        `,
      )}
      <${AddButton}
        label=${_("Storey above")}
        disabled=${levels.at(-1) >= max}
        onClick=${show(levelAbove(levels.at(-1)))}
      />
      <${AddButton}
        label=${_("Basement")}
        disabled=${levels[0] <= min}
        onClick=${show(levelBelow(levels[0]))}
      />
    </div>
  `;
}
