// Fields that are tapped.

import { _ } from "../../shared/i18n.js";
import { html, useState } from "../../shared/view.js";
import { Diagram } from "./diagrams.js";
import { Help, Problem } from "./inputs.js";

function Option({ at, choice, type, checked, onChange, explained }) {
  return html`
    <label class="option ${choice.tone ?? ""}">
      <input
        type=${type}
        name=${at.id}
        value=${choice.value}
        checked=${checked}
        onChange=${onChange}
      />
      <${Diagram} name=${choice.diagram ?? `${at.path.at(-1)}.${choice.value}`} />
      <span class="option-label">${choice.text ?? _(choice.label)}</span>
      ${explained && choice.help && html`<small>${_(choice.help)}</small>`}
    </label>
  `;
}

/** A question with its options. It is `inline` where the options may stand beside it. */
function Question({ at, inline, diagram, heading, onClear, children }) {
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
        ${heading}
        <div class=${heading && "visually-hidden"}>
          <p class="title" id="${at.id}-title">${title}</p>
          <${Help} at=${at} />
        </div>
      </div>
      <div class="options">${children}</div>
      <button
        type="button"
        class="clear"
        disabled=${!onClear}
        aria-label=${_("Clear the answer: {question}", { question: title })}
        onClick=${onClear}
      >
        ×
      </button>
      <${Problem} at=${at} message=${at.problem} />
    </div>
  `;
}

export function ChoiceField({ at, choices = at.spec.choices, explained, ...more }) {
  const { chosen = at.value ?? at.spec.default, onChoose = at.set, ...layout } = more;
  const clearable =
    at.value !== undefined && (at.spec.default === undefined || at.spec.asked === false);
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

export function TicksField({ at }) {
  const ticked = at.value ?? [];
  const toggle = (value) =>
    at.set(ticked.includes(value) ? ticked.filter((other) => other !== value) : [...ticked, value]);
  // One that was ticked when the field appeared stays, so that unticking it can be taken back.
  const [atFirst] = useState(ticked);
  const isListed = ({ offered, value }) => offered || [...atFirst, ...ticked].includes(value);
  return html`
    <${Question} at=${at}>
      ${at.spec.choices.filter(isListed).map(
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
