import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { ChoiceField } from "./choices.js";
import { Field, Fields } from "./fields.js";
import { Fold } from "./parts.js";
import { surveyPlace } from "./place.js";

export function RapidStep({ form }) {
  const { draft, Photos } = form;
  const survey = surveyPlace(form);
  const hazards = survey.at("hazards");
  const keys = Object.keys(hazards.spec.fields);
  const isRated = (key) => hazards.at(key).spec.choices;
  const measured = keys.filter((key) => !isRated(key));
  const toned = (key) => {
    const tags = form.definition.rules.tag.hazard_tags[key];
    const { choices } = hazards.at(key).spec;
    return choices.map((choice) => ({ ...choice, tone: `gives-${tags[choice.value] ?? "green"}` }));
  };
  const explain = () => form.change((now) => ({ ...now, explained: !now.explained }));
  return html`
    <section class="card building-questions">
      <${ChoiceField} at=${survey.at("structure")} chosen=${draft.survey.structure ?? null} />
      <${Field} at=${survey.at("access")} />
    </section>
    <section class="card hazards ${draft.explained ? "explained" : ""}">
      <h3 class="visually-hidden">${_(hazards.spec.title)}</h3>
      ${keys.filter(isRated).map((key) => {
        const at = hazards.at(key);
        return html`
          <${ChoiceField} inline at=${at} choices=${toned(key)} explained=${draft.explained} />
        `;
      })}
      <div class="hazards-help">
        <p class="help">${_(hazards.spec.help)}</p>
        <button type="button" aria-pressed=${Boolean(draft.explained)} onClick=${explain}>
          ${_("Explain the answers")}
        </button>
      </div>
    </section>
    <div class="side-by-side">
      <${Fold}
        title=${_("Tilt and settlement, if measured")}
        open=${measured.some((key) => hazards.at(key).value !== undefined)}
      >
        <${Fields} at=${hazards} keys=${measured} />
      <//>
      ${Photos && html`<${Fold} title=${_("Photos of the building")}><${Photos} /><//>`}
    </div>
  `;
}
