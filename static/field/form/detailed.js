import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { pushoverNeeds } from "../scoring/pushover-inputs.js";
import { ColumnTypes } from "./column-types.js";
import { ChoiceField } from "./choices.js";
import { Fields } from "./fields.js";
import { rowTitle, storeyName } from "./names.js";
import { BuildingSize } from "./p25.js";
import { Card, OnlyForConcrete, RowHeading } from "./parts.js";
import { rowPlaces, storeyPlaces, surveyPlace } from "./place.js";
import { ColumnTypeChoice } from "./row-details.js";
import { rowTotal } from "./rows.js";
import { CopyButton, CountButton, isCounted, levelsOf } from "./storeys.js";
import { Findings } from "./summary.js";

const WAVES = {
  wave_s: N_("Design earthquake, short (wave_s)"),
  wave_l: N_("Design earthquake, long (wave_l)"),
};

function StoreyColumns({ form, level }) {
  const storey = storeyPlaces(form).find(({ value }) => value.level === level);
  const hasTypes = form.draft.column_types.length > 0;
  const isColumn = ({ value }) => value.member.kind === "column" && rowTotal(value) > 0;
  const typeOf = (row) => html`
    <div role="group" aria-label=${rowTitle(form, row.value)}>
      <${ColumnTypeChoice} row=${row} heading=${html`<${RowHeading} row=${row} />`} />
    </div>
  `;
  return html`
    <div class="nested stack" role="group" aria-label=${storeyName(level)}>
      <h4>${storeyName(level)}</h4>
      ${
        isCounted(storey?.value) &&
        html`<${Fields} at=${storey} keys=${["height_m", "weight_kn"]} />`
      }
      ${storey && hasTypes && rowPlaces(storey).filter(isColumn).map(typeOf)}
      <div class="row">
        <${CopyButton} form=${form} level=${level} />
        <${CountButton} form=${form} level=${level} />
      </div>
    </div>
  `;
}

function Aftershock({ at }) {
  const record = at.at("record");
  const names = [
    ...Object.keys(WAVES),
    ...at.form.definition.records,
    record.value ?? record.spec.default,
  ];
  const choices = [...new Set(names)].map((name) => ({
    value: name,
    text: Object.hasOwn(WAVES, name) ? _(WAVES[name]) : name,
  }));
  const help = N_("At a scale of 1, a design earthquake is far stronger than most aftershocks.");
  const toggle = ({ target }) =>
    at.set(target.checked ? { record: record.spec.default } : undefined);
  return html`
    <${Card} title=${_(at.spec.title)} help=${_(at.spec.help)}>
      <div class="options">
        <label class="option">
          <input type="checkbox" id=${at.id} checked=${Boolean(at.value)} onChange=${toggle} />
          <span class="option-label">${_("Ask the server to run this check")}</span>
        </label>
      </div>
      ${
        at.value &&
        html`
          <${ChoiceField} at=${record.as({ ...record.spec, help })} choices=${choices} />
          <${Fields} at=${at} keys=${Object.keys(at.spec.fields).filter((key) => key !== "record")} />
        `
      }
    <//>
  `;
}

const Part = ({ at }) => html`
  <${Card} title=${_(at.spec.title)} help=${_(at.spec.help)}><${Fields} at=${at} /><//>
`;

function Readiness({ form }) {
  const needs = pushoverNeeds(form.survey, form.definition);
  const title = needs.length
    ? _("What the pushover still needs")
    : _("The pushover has all it needs");
  return html`
    <${Card} title=${title} id="pushover-status">
      <${Findings} findings=${needs} form=${form} />
    <//>
  `;
}

export function DetailedStep({ form }) {
  const survey = surveyPlace(form);
  return html`
    <${OnlyForConcrete} form=${form} method="detailed" />
    <p class="muted">
      ${_(
        "This step is for an engineer, and is optional. The server works out the pushover, the seismic index and the aftershock check once the inspection is sent.",
      )}
    </p>
    <${ColumnTypes} form=${form} />
    <${BuildingSize} form=${form} />
    <${Card}
      title=${_("Columns on each storey")}
      help=${_("The pushover needs every storey above ground, and a type for every column.")}
    >
      ${levelsOf(form).map(
        (level) => html`<${StoreyColumns} key=${level} form=${form} level=${level} />`,
      )}
    <//>
    <div class="side-by-side">
      <${Part} at=${survey.at("site")} />
      <${Part} at=${survey.at("seismic_index")} />
    </div>
    <${Aftershock} at=${survey.at("aftershock")} />
    <${Readiness} form=${form} />
  `;
}
