import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { ChoiceField } from "./choices.js";
import { Field, Fields } from "./fields.js";
import { Card, Fold, RecheckClasses } from "./parts.js";
import { surveyPlace } from "./place.js";
import { isShown, materialOf, withStructure } from "./structure.js";

const toned = (choice, tags) => ({ ...choice, tone: `gives-${tags[choice.value] ?? "green"}` });

function Hazard({ at }) {
  const key = at.path.at(-1);
  const tags = at.form.definition.rules.tag.hazard_tags[key];
  return html`
    <${ChoiceField}
      inline=${!(at.spec.structures && at.form.draft.explained)}
      at=${at}
      diagram=${key}
      choices=${at.spec.choices.map((choice) => toned(choice, tags))}
      explained=${at.form.draft.explained}
    />
  `;
}

/** The hazards that only some structures have. */
function OwnHazards({ hazards, places }) {
  if (!places.length) return null;
  const asked = places.filter(({ spec }) => spec.asked);
  const blank = asked.filter(({ value }) => value === undefined);
  const none = Object.fromEntries(asked.map(({ path }) => [path.at(-1), "none"]));
  const button = html`
    <button
      type="button"
      disabled=${!blank.length}
      onClick=${() => hazards.update((now) => ({ ...none, ...now }))}
    >
      ${blank.length && blank.length < asked.length ? _("None of the rest") : _("None of these")}
    </button>
  `;
  return html`
    <${Card}
      class="card own-hazards"
      title=${
        asked.length ? _("In this structure, also look for") : _("Answered for another structure")
      }
      aside=${asked.length > 0 && button}
    >
      ${places.map((at) => html`<${Hazard} key=${at.id} at=${at} />`)}
    <//>
  `;
}

function Grade({ at }) {
  const { form } = at;
  const choices = at.spec.choices.map((choice) => ({
    ...toned(choice, form.definition.rules.tag.grade_tags),
    diagram: `grade.${materialOf(form)}.${choice.value}`,
  }));
  return html`<div class="grades"><${ChoiceField} explained at=${at} choices=${choices} /></div>`;
}

export function RapidStep({ form }) {
  const { draft, Photos } = form;
  const survey = surveyPlace(form);
  const hazards = survey.at("hazards");
  const keys = Object.keys(hazards.spec.fields);
  const measured = keys.filter((key) => !hazards.at(key).spec.choices);
  const rated = keys.filter((key) => !measured.includes(key)).map((key) => hazards.at(key));
  const own = rated.filter((at) => at.spec.structures && isShown(at));
  const grade = survey.at("damage_grade");
  // R does this job for concrete, whose rapid assessment has to fit one screen.
  const isGradeFolded = materialOf(form) === "rc";
  const explain = () => form.change((now) => ({ ...now, explained: !now.explained }));
  return html`
    <section class="card building-questions">
      <${ChoiceField}
        at=${survey.at("structure")}
        chosen=${draft.survey.structure ?? null}
        onChoose=${(structure) => form.change(withStructure(structure))}
      />
      <${Field} at=${survey.at("access")} />
    </section>
    <${RecheckClasses} form=${form} />
    <section class="card hazards ${draft.explained ? "explained" : ""}">
      <h3 class="visually-hidden">${_(hazards.spec.title)}</h3>
      ${rated.filter((at) => !at.spec.structures).map((at) => html`<${Hazard} at=${at} />`)}
      <div class="hazards-help">
        <p class="help">${_(hazards.spec.help)}</p>
        <button type="button" aria-pressed=${Boolean(draft.explained)} onClick=${explain}>
          ${_("Explain the answers")}
        </button>
      </div>
    </section>
    <${OwnHazards} hazards=${hazards} places=${own} />
    ${!isGradeFolded && html`<section class="card"><${Grade} at=${grade} /></section>`}
    <div class="side-by-side">
      <${Fold}
        title=${_("Tilt and settlement, if measured")}
        open=${measured.some((key) => hazards.at(key).value !== undefined)}
      >
        <${Fields} at=${hazards} keys=${measured} />
      <//>
      ${
        isGradeFolded &&
        html`
          <${Fold} title=${_(grade.spec.title)} open=${grade.value !== undefined}>
            <${Grade} at=${grade} />
          <//>
        `
      }
      ${Photos && html`<${Fold} title=${_("Photos of the building")}><${Photos} /><//>`}
    </div>
  `;
}
