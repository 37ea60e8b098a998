// One control for each kind of field. Labels, help, units, ranges and choices are the schema's.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { answerProblem, meanings } from "./checks.js";
import { Diagram } from "./diagrams.js";
import { numberOf, textOf } from "./numbers.js";
import { isBranch } from "./tree.js";

const described = (at, problem) => ({
  "aria-describedby": `${at.id}-help ${at.id}-problem`,
  "aria-invalid": problem ? "true" : undefined,
});

const Help = ({ at, text = at.spec.help }) =>
  html`<p class="help" id="${at.id}-help">${text && _(text)}</p>`;

const Problem = ({ at, message }) =>
  html`<p class="problem" id="${at.id}-problem" aria-live="polite">${message}</p>`;

const problemAt = (at) => answerProblem(at.value, at.spec) ?? at.problem;

/** Buttons that set a number: the two readings of an ambiguous one, or the usual values. */
const Offers = ({ at, values }) => html`
  <div class="offers">
    ${values.map(
      (value) => html`
        <button type="button" aria-pressed=${numberOf(at.value) === value} onClick=${() => at.set(value)}>
          ${value}
        </button>
      `,
    )}
  </div>
`;

export function NumberField({ at, label, help, usual, placeholder, onFocus }) {
  const { title, unit, min, type } = at.spec;
  const problem = problemAt(at);
  const offers = meanings(at.value).length > 1 ? meanings(at.value) : usual;
  const keyboard = type === "integer" ? "numeric" : "decimal";
  return html`
    <div class="field number-field">
      <label for=${at.id}>
        ${label ?? _(title)}${unit && html`<span class="visually-hidden"> (${unit})</span>`}
      </label>
      <div class="entry">
        <span class="with-unit">
          <input
            id=${at.id}
            type="text"
            inputmode=${min < 0 ? "text" : keyboard}
            autocomplete="off"
            value=${textOf(at.value)}
            placeholder=${placeholder ?? at.spec.default}
            onFocus=${onFocus}
            onInput=${({ target }) => at.set(target.value.trim() ? { typed: target.value } : undefined)}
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
    <div class="field ${long && "wide"}">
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

function Option({ at, choice, type, checked, onChange, explained }) {
  return html`
    <label class="option ${choice.tone ?? ""}">
      <input type=${type} name=${at.id} value=${choice.value} checked=${checked} onChange=${onChange} />
      <${Diagram} name="${at.path.at(-1)}.${choice.value}" />
      <span class="option-label">${choice.text ?? _(choice.label)}</span>
      ${explained && choice.help && html`<small>${_(choice.help)}</small>`}
    </label>
  `;
}

/** A question with its options. It is `inline` where the options may stand beside it. */
function Question({ at, inline, diagram, onClear, children }) {
  const title = _(at.spec.title);
  return html`
    <div
      class="question wide ${inline ? "inline" : ""}"
      id=${at.id}
      role="group"
      aria-labelledby="${at.id}-title"
      aria-describedby="${at.id}-help ${at.id}-problem"
    >
      <div class="asked">
        <${Diagram} name=${diagram} />
        <div><p class="title" id="${at.id}-title">${title}</p><${Help} at=${at} /></div>
      </div>
      <div class="options">${children}</div>
      <button
        type="button"
        class="clear"
        disabled=${!onClear}
        aria-label=${_("Clear the answer: {question}", { question: title })}
        onClick=${onClear}
      >×</button>
      <${Problem} at=${at} message=${at.problem} />
    </div>
  `;
}

export function ChoiceField({ at, choices = at.spec.choices, explained, keep, ...more }) {
  const { chosen = at.value ?? at.spec.default, onChoose = at.set, ...layout } = more;
  const clearable = !keep && at.value !== undefined && at.spec.default === undefined;
  return html`
    <${Question} at=${at} onClear=${clearable && (() => at.set(undefined))} ...${layout}>
      ${choices.map(
        (choice) => html`
          <${Option}
            type="radio"
            checked=${choice.value === chosen}
            onChange=${() => onChoose(choice.value)}
            ...${{ at, choice, explained }}
          />
        `,
      )}
    <//>
  `;
}

function TicksField({ at }) {
  const ticked = at.value ?? [];
  const toggle = (value) =>
    at.set(ticked.includes(value) ? ticked.filter((other) => other !== value) : [...ticked, value]);
  return html`
    <${Question} at=${at}>
      ${at.spec.choices.map(
        (choice) => html`
          <${Option}
            type="checkbox"
            checked=${ticked.includes(choice.value)}
            onChange=${() => toggle(choice.value)}
            ...${{ at, choice }}
          />
        `,
      )}
    <//>
  `;
}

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

/** These fields of an object, or all of them. */
export const Fields = ({ at, keys = Object.keys(at.spec.fields), ...shared }) => html`
  <div class="fields">
    ${keys.map((key) => html`<${Field} key=${key} at=${at.at(key)} ...${shared} />`)}
  </div>
`;
