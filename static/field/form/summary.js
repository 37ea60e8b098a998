// A result in words: the tag, its figures, and every finding.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { shownDown } from "../scoring/rounding.js";
import { atLevel } from "./draft.js";
import { joined, storeyName } from "./names.js";
import { pathInDraft } from "./navigation.js";
import { RecheckClasses } from "./parts.js";

const TAGS = {
  green: { name: N_("Green"), meaning: N_("May be used") },
  yellow: { name: N_("Yellow"), meaning: N_("Limited entry") },
  red: { name: N_("Red"), meaning: N_("Do not enter") },
  none: { name: N_("Not determined"), meaning: N_("More answers are needed") },
};
const DAMAGE_LEVELS = {
  slight: N_("Slight"),
  minor: N_("Minor"),
  moderate: N_("Moderate"),
  severe: N_("Severe"),
  collapse: N_("Collapse"),
};
const BANDS = {
  high_risk: N_("High risk"),
  detailed_study: N_("Needs a detailed study"),
  low_risk: N_("Low risk"),
};

export const TagBadge = ({ tag }) =>
  html`<span class="tag tag-${tag ?? "none"}">${_(TAGS[tag ?? "none"].name)}</span>`;

/** Rounded down, so that a value just under a limit is never shown as the limit. */
export const percent = (r) => _("{number} %", { number: shownDown(r.value, 1) });

const RFigure = ({ r }) => html`
  <div>
    <dt>${_("Residual capacity, R")}</dt>
    <dd>
      <b>${percent(r)}</b>
      ${joined(_(DAMAGE_LEVELS[r.damage_level]), storeyName(r.storey), r.direction)}
    </dd>
  </div>
`;

/** The score, or else its bound: what it would be with every blank at its best. */
export function P25Figure({ result: { p25, p25_bound: bound } }) {
  const { value, band } = p25 ?? bound;
  const number = shownDown(value, 1);
  return html`
    <div>
      <dt>${_("P25 score")}</dt>
      <dd>
        <b>${p25 ? number : _("at most {number}", { number })}</b>
        ${p25 ? _(BANDS[band]) : _("At best: {band}", { band: _(BANDS[band]) })}
      </dd>
    </div>
  `;
}

/** In a form, a finding that names fields leads to the first of them. */
export function Findings({ title, findings, form }) {
  if (!findings?.length) return null;
  const lead =
    ({ fields: [field], params }) =>
    () => {
      const isWholeStorey = params.storey && /^storeys(\[\d+\]\.members)?$/.test(field);
      if (isWholeStorey) form.turn("members", atLevel(params.storey));
      else if (field === "storeys") form.turn("members");
      else if (field === "p25") form.turn("p25");
      else form.goTo(pathInDraft(form.draft, form.spec, field));
    };
  const item = (finding) => html`
    <li>
      ${finding.tag && html`<${TagBadge} tag=${finding.tag} />`}
      <span class="sentence">${finding.message}</span>
      ${
        form &&
        finding.fields?.length > 0 &&
        html`<button type="button" onClick=${lead(finding)}>${_("Go there")}</button>`
      }
    </li>
  `;
  return html`
    <div>
      ${title && html`<h3>${title}</h3>`}
      <ul class="findings">
        ${findings.map(item)}
      </ul>
    </div>
  `;
}

/** The structure's own hazards, if blank. Green does not need them, so they are easily missed. */
function unansweredHazards({ spec, survey, result }) {
  const blank = Object.entries(spec.fields.hazards.fields).filter(
    ([key, { structures, asked }]) => structures && asked && !survey.hazards?.[key],
  );
  if (!blank.length || result.tag === "red" || survey.access === "none") return [];
  const items = blank.map(([, { title }]) => _(title)).join(", ");
  const message = _("Not answered, and common in this structure: {items}.", { items });
  return [{ message, fields: blank.map(([key]) => `hazards.${key}`), params: {} }];
}

export function TagSummary({ result, form }) {
  const tag = result.tag ?? "none";
  // A method that was never begun is folded away; a half-answered P25 could still change the tag.
  const isWanted = ({ code }) => /^(green|p25|aftershock)_needs_/.test(code);
  const warnings = [...(form ? unansweredHazards(form) : []), ...result.warnings];
  const hasP25 = Boolean(result.p25 || result.p25_bound);
  const unscored = result.missing.filter((finding) => !isWanted(finding));
  return html`
    <section class="tag-summary">
      <div class="verdict tag tag-${tag}" data-tag=${tag}>
        <p>
          <strong>${_(TAGS[tag].name)}</strong>
          ${_(TAGS[tag].meaning)}
        </p>
      </div>
      <div class="stack">
        <p class="provisional">
          ${_(
            "Provisional: worked out on this device. The server scores the inspection again, and an engineer's judgement comes first.",
          )}
        </p>
        <${RecheckClasses} form=${form} />
        ${
          (result.r_index || hasP25) &&
          html`
            <dl class="figures">
              ${result.r_index && html`<${RFigure} r=${result.r_index} />`}
              ${hasP25 && html`<${P25Figure} result=${result} />`}
            </dl>
          `
        }
        <${Findings} title=${_("Reasons")} findings=${result.reasons} />
        <${Findings}
          title=${_("Missing")}
          findings=${result.missing.filter(isWanted)}
          form=${form}
        />
        <${Findings} title=${_("Warnings")} findings=${warnings} form=${form} />
        <${Findings} title=${_("How sure is this?")} findings=${result.confidence} />
        <${Findings} title=${_("Advice")} findings=${result.advice} />
        ${
          unscored.length > 0 &&
          html`
            <details class="fold">
              <summary>${_("What was not scored")}</summary>
              <${Findings} findings=${unscored} form=${form} />
            </details>
          `
        }
      </div>
    </section>
  `;
}
