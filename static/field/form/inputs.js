// Fields that are typed in.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { answerProblem, possibleNumbers } from "./checks.js";
import { numberOf, textOf } from "./numbers.js";

const described = (at, problem) => ({
  "aria-describedby": `${at.id}-help ${at.id}-problem`,
  "aria-invalid": problem ? "true" : undefined,
});

const STILL_COUNTS = N_(
  "Not usual in this structure, but it still counts. Clear it if it is wrong.",
);

/** Says so where an answer was given that this structure is not asked for. */
function keptNote({ spec, value }) {
  if (value === undefined) return undefined;
  if (spec.asked === false) return spec.kept ?? STILL_COUNTS;
  const isStray = (choice) => choice.offered === false && [value].flat().includes(choice.value);
  return spec.choices?.some(isStray) ? STILL_COUNTS : undefined;
}

export function Help({ at, text = at.spec.help }) {
  const note = keptNote(at);
  return html`
    <p class="help" id="${at.id}-help">
      ${text && _(text)}${note && html`<b class="kept">${_(note)}</b>`}
    </p>
  `;
}

export const Problem = ({ at, message }) =>
  html`<p class="problem" id="${at.id}-problem" aria-live="polite">${message}</p>`;

const problemAt = (at) => answerProblem(at.value, at.spec) ?? at.problem;

/** Buttons that set a number: the two readings of an ambiguous one, or the usual values. */
const Offers = ({ at, values }) => html`
  <div class="offers">
    ${values.map(
      (value) => html`
        <button
          type="button"
          aria-pressed=${numberOf(at.value) === value}
          onClick=${() => at.set(value)}
        >
          ${value || _("None")}
        </button>
      `,
    )}
  </div>
`;

export function NumberField({ at, help, usual, placeholder, onFocus }) {
  const { title, unit, min, type } = at.spec;
  const problem = problemAt(at);
  const offers = possibleNumbers(at.value).length > 1 ? possibleNumbers(at.value) : usual;
  const keypad = type === "integer" ? "numeric" : "decimal";
  // A tablet's keypad has no minus sign, and no slash for a tilt of 1/50.
  const keyboard = min < 0 || unit === "rad" ? "text" : keypad;
  return html`
    <div class="field">
      <label for=${at.id}>
        ${_(title)}${unit && html`<span class="visually-hidden">${` (${unit})`}</span>`}
      </label>
      <div class="entry">
        <span class="with-unit">
          <input
            id=${at.id}
            type="text"
            inputmode=${keyboard}
            autocomplete="off"
            value=${textOf(at.value)}
            placeholder=${placeholder ?? at.spec.default}
            onFocus=${onFocus}
            onInput=${({ target }) =>
              at.set(target.value.trim() ? { typed: target.value } : undefined)}
            ...${described(at, problem)}
          />
          ${unit && html`<span class="unit" aria-hidden="true">${unit}</span>`}
        </span>
        ${offers && html`<${Offers} at=${at} values=${offers} />`}
      </div>
      <${Problem} at=${at} message=${problem} />
      <${Help} at=${at} text=${help} />
    </div>
  `;
}

export function TextField({ at, long = at.spec.max > 200, children }) {
  const problem = problemAt(at);
  return html`
    <div class="field ${long ? "wide" : ""}">
      <label for=${at.id}>${_(at.spec.title)}</label>
      <${long ? "textarea" : "input"}
        id=${at.id}
        value=${at.value ?? ""}
        onInput=${({ target }) => at.set(target.value || undefined)}
        ...${described(at, problem)}
      />
      <${Problem} at=${at} message=${problem} />
      <${Help} at=${at} />
      ${children}
    </div>
  `;
}
