// The grid of member type by damage class, and the bar that edits the cell last tapped.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { describeOneMember, describedClass } from "./described.js";
import { NumberField } from "./inputs.js";
import { cellMeaning, joined, rowName, rowTitle } from "./names.js";
import { isTyped, numberOf, textOf } from "./numbers.js";
import { CrackScale, RowHeading } from "./parts.js";
import { rowPlaces, totalSpec } from "./place.js";
import { RowDetails } from "./row-details.js";
import {
  CELLS,
  UNSEEN,
  cellAnswer,
  cellCount,
  hasTotal,
  totalOf,
  withCell,
  withMore,
  withRestSound,
} from "./rows.js";
import { Sketch } from "./sketches.js";
import { isShownRow, materialOf } from "./structure.js";
import { getIn, omit, setIn } from "./tree.js";

const UNDO_DEPTH = 50;

export const shownRows = (storey) => rowPlaces(storey).filter(isShownRow);

/**
 * Change a row's counts, so that it can be undone. The keystrokes of one number are one change:
 * `continues` tells them from the row and the draft as they were.
 */
export function recount(
  row,
  cell,
  change,
  { continues = null, last = [...row.path, "tally"] } = {},
) {
  row.form.change((draft) => {
    const before = getIn(draft, row.path);
    const selected = { row: row.path.at(-1), cell };
    const step = { selected, counts: before.counts, expected: before.expected ?? null };
    const undo = continues?.(before, draft) ? draft.undo : [...draft.undo, step].slice(-UNDO_DEPTH);
    return { ...setIn(draft, row.path, change(before)), selected, undo, last };
  });
}

/** Under a total, the unseen are already counted, so a tap on them only selects their cell. */
function tap(row, cell) {
  if (cell !== UNSEEN || !hasTotal(row.value)) {
    return recount(row, cell, (now) => withMore(now, cell, 1));
  }
  return row.form.change((draft) => ({ ...draft, selected: { row: row.path.at(-1), cell } }));
}

const undone = (storeyPath) => (draft) => {
  if (!draft.undo.length) return draft;
  const { selected, counts, expected } = draft.undo.at(-1);
  const path = [...storeyPath, "rows", selected.row];
  const row = { ...omit(getIn(draft, path), ["expected"]), counts, ...(expected && { expected }) };
  return { ...setIn(draft, path, row), selected, undo: draft.undo.slice(0, -1) };
};

/** The bar is there from the start: appearing later, it could catch a tap meant for a cell. */
const selectionOf = (storey) =>
  storey.form.draft.selected ?? { row: shownRows(storey)[0]?.path.at(-1), cell: "0" };

const cellMark = (cell) => (cell === UNSEEN ? "?" : cell);

function Cell({ row, cell, selected }) {
  const { form, value } = row;
  const count = textOf(cellAnswer(value, cell)) || "0";
  const described = value.described
    .filter((one) => describedClass(row, one) === cell)
    .reduce((all, one) => all + (numberOf(one.count) ?? 1), 0);
  const { name } = cellMeaning(form, cell);
  const isSelected = selected.row === row.path.at(-1) && selected.cell === cell;
  return html`
    <button
      type="button"
      class="cell class-${cell} ${count !== "0" || described ? "counted" : ""}"
      data-cell=${cell}
      aria-current=${isSelected}
      aria-invalid=${row.at("counts", cell).problem ? "true" : undefined}
      onClick=${() => tap(row, cell)}
    >
      <small aria-hidden="true">${cellMark(cell)}</small>
      <span class="visually-hidden">
        ${cell === UNSEEN && hasTotal(value) ? name : _("Add one: {damage}", { damage: name })}
      </span>
      <b> ${count === "0" ? "" : count}${described > 0 && html`<i>+${described}</i>`} </b>
    </button>
  `;
}

function Row({ row, selected }) {
  const { form, value } = row;
  const unseen = cellCount(value, UNSEEN);
  return html`
    <div class="tally-row" role="group" aria-label=${rowTitle(form, value)}>
      <${RowHeading} row=${row} />
      <div class="cells" id="${row.id}-tally">
        ${CELLS.map((cell) => html`<${Cell} row=${row} cell=${cell} selected=${selected} />`)}
      </div>
      <${RowDetails} row=${row} />
      ${
        totalOf(value) > 0 &&
        html`
          <button
            type="button"
            class="rest"
            disabled=${!unseen}
            onClick=${() => recount(row, "0", withRestSound)}
          >
            ${_("I saw the rest, and they are undamaged ({count})", { count: unseen })}
          </button>
        `
      }
    </div>
  `;
}

export const Tally = ({ storey }) => html`
  <div class="tally">
    <div class="tally-row legend" aria-hidden="true">
      <div class="cells">
        ${CELLS.map((cell) => {
          const name = cell === "0" ? _("No damage") : cellMeaning(storey.form, cell).name;
          return html`
            <div>
              <${Sketch} cell=${cell} material=${materialOf(storey.form)} />
              <small>${name}</small>
            </div>
          `;
        })}
      </div>
    </div>
    ${shownRows(storey).map(
      (row) => html`<${Row} key=${row.id} row=${row} selected=${selectionOf(storey)} />`,
    )}
  </div>
`;

export const Criteria = ({ form }) => html`
  <ul class="criteria">
    ${CELLS.map((cell) => {
      const { name, criteria } = cellMeaning(form, cell);
      return html`
        <li>
          <${Sketch} cell=${cell} material=${materialOf(form)} />
          <p>
            <b>${name}</b>
            <br />
            ${criteria}
          </p>
        </li>
      `;
    })}
  </ul>
  <${CrackScale} form=${form} />
`;

export function CellBar({ storey }) {
  const { form } = storey;
  const { undo } = form.draft;
  const selected = selectionOf(storey);
  const row = rowPlaces(storey)[selected.row];
  if (!row) return null;
  const { cell } = selected;
  const { kind } = row.value.member;
  const { name, criteria } = cellMeaning(form, cell, kind);
  const continues = (now) => isTyped(now.counts[cell]) && !(cell === UNSEEN && hasTotal(now));
  const count = {
    ...row.at("counts", cell).as(totalSpec(form.spec)),
    value: cellAnswer(row.value, cell),
    set: (answer) => recount(row, cell, (now) => withCell(now, cell, answer), { continues }),
  };
  const isEmpty = cellCount(row.value, cell) < 1;
  const takeOne = () => recount(row, cell, (now) => withMore(now, cell, -1));
  return html`
    <div class="cell-bar" role="group" aria-label=${_("The selected cell")}>
      <div class="meaning">
        <${Sketch} cell=${cell} material=${materialOf(form, kind)} />
        <p>
          <b>${joined(rowName(form, row.value), name)}</b>
          <br />
          <small>${criteria}</small>
        </p>
      </div>
      <div class="controls">
        <button
          type="button"
          class="minus"
          aria-label=${_("Take one away")}
          disabled=${isEmpty}
          onClick=${takeOne}
        >
          −
        </button>
        <${NumberField} at=${count} help="" onFocus=${({ target }) => target.select()} />
        <button
          type="button"
          disabled=${!undo.length}
          onClick=${() => form.change(undone(storey.path))}
        >
          ${_("Undo")}
        </button>
        <button type="button" disabled=${isEmpty} onClick=${() => describeOneMember(row, cell)}>
          ${_("Describe one")}
        </button>
      </div>
    </div>
  `;
}
