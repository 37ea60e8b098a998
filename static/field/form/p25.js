// The P25 questions, in the order in which an inspector walking round can answer them.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { Diagram } from "./diagrams.js";
import { levelAbove } from "./draft.js";
import { Field, Fields } from "./fields.js";
import { rowTitle, storeyName } from "./names.js";
import { SIZE_KEYS } from "./navigation.js";
import { Card, OnlyForConcrete, RowHeading } from "./parts.js";
import { memberPlace, rowPlaces, storeyPlaces, surveyPlace } from "./place.js";
import { hasType } from "./row-details.js";
import { rowTotal } from "./rows.js";
import { CopyButton, CountButton, isCounted } from "./storeys.js";
import { usesMethod } from "./structure.js";
import { Findings, P25Figure } from "./summary.js";
import { isBranch } from "./tree.js";

const GROUPS = [
  [N_("Weak points"), ["short_columns", "overhang", "pounding"]],
  [
    N_("Irregularities"),
    [
      "torsion",
      "slab_discontinuity",
      "vertical_discontinuity",
      "mass_irregularity",
      "corrosion",
      "heavy_facade",
      "unequal_levels",
      "mezzanine_share",
    ],
  ],
  [
    N_("Concrete, beams and ties"),
    ["concrete_mpa", "beam_width_mm", "beam_depth_mm", "tie_spacing_mm"],
  ],
  [
    N_("Ground and foundation"),
    [
      "soil",
      "liquefaction",
      "foundation",
      "topography",
      "foundation_depth_m",
      "groundwater_depth_m",
    ],
  ],
  [N_("Shaking and use"), ["ground_acceleration_g", "importance", "live_load_share", "angle_deg"]],
];
const USUAL = {
  mezzanine_share: [0],
  ground_acceleration_g: [0.1, 0.2, 0.3, 0.4],
  importance: [1, 1.2, 1.4, 1.5],
  live_load_share: [0.3, 0.6, 0.8],
};

/** Where P25 does not apply, the members' step asks this. */
export const BuildingSize = ({ form }) =>
  usesMethod(form, "p25") &&
  html`
    <${Card}
      title=${_("Size of the building")}
      help=${_("Choose x and y once, and keep them for every storey.")}
    >
      <div class="illustrated">
        <${Diagram} name="plan" />
        <${Fields} at=${surveyPlace(form)} keys=${SIZE_KEYS} />
      </div>
    <//>
  `;

function SizesOfRow({ row }) {
  const member = memberPlace(row);
  const title = rowTitle(row.form, row.value);
  return html`
    <div class="sizes" role="group" aria-label=${title}>
      <${RowHeading} row=${row} />
      ${
        !hasType(row) && html`<${Fields} at=${member} keys=${["size_x_mm", "size_y_mm"]} help="" />`
      }
    </div>
  `;
}

function Sections({ form, level }) {
  const storey = storeyPlaces(form).find(({ value }) => value.level === level);
  const carries = ({ value }) => value.member.kind !== "beam" && rowTotal(value) > 0;
  return html`
    <div class="nested stack" role="group" aria-label=${storeyName(level)}>
      <h4>${storeyName(level)}</h4>
      ${
        isCounted(storey?.value)
          ? html`
            <${Fields} at=${storey} keys=${["height_m"]} />
            ${rowPlaces(storey)
              .filter(carries)
              .map((row) => html`<${SizesOfRow} key=${row.id} row=${row} />`)}
          `
          : html`
            <p>${_("P25 needs this storey's columns, walls and infill, with their sizes.")}</p>
          `
      }
      <div class="row">
        <${CopyButton} form=${form} level=${level} />
        <${CountButton} form=${form} level=${level} />
      </div>
    </div>
  `;
}

function CriticalStorey({ form, p25 }) {
  const level = form.survey.p25?.critical_level || p25.spec.fields.critical_level.default;
  const top = form.survey.storey_count ?? form.spec.fields.storey_count.max;
  const levels = level < top ? [level, levelAbove(level)] : [level];
  return html`
    <${Card}
      title=${_("Soft storey and sections")}
      help=${_(
        "A storey that is taller or more open than the one above is soft. P25 finds this from the heights and sections of the two.",
      )}
    >
      <div class="illustrated">
        <${Diagram} name="critical_level" />
        <${Fields} at=${p25} keys=${["critical_level"]} />
      </div>
      <div class="side-by-side">
        ${levels.map((one) => html`<${Sections} key=${one} form=${form} level=${one} />`)}
      </div>
    <//>
  `;
}

function isAnswered(at) {
  if (!isBranch(at.value)) return at.value !== undefined && !at.problem;
  return Object.keys(at.spec.fields).every((key) => isAnswered(at.at(key)));
}

function Group({ p25, title, keys }) {
  const asked = keys.filter((key) => p25.at(key).spec.default === undefined);
  const answered = asked.filter((key) => isAnswered(p25.at(key))).length;
  const progress = _("{answered} of {asked} answered", { answered, asked: asked.length });
  const field = (key) => {
    const at = p25.at(key);
    if (key === "mezzanine_share") {
      return html`
        <div class="illustrated wide">
          <${Diagram} name=${key} />
          <${Field} at=${at} usual=${USUAL[key]} />
        </div>
      `;
    }
    const inline = at.spec.choices?.length <= 3 && key !== "topography";
    return html`
      <${Field} key=${key} at=${at} diagram=${key} inline=${inline} usual=${USUAL[key]} />
    `;
  };
  return html`
    <${Card}
      title=${_(title)}
      aside=${html`
        <span class="progress ${answered === asked.length ? "done" : ""}">${progress}</span>
      `}
    >
      <div class="fields">${keys.map(field)}</div>
    <//>
  `;
}

export function P25Step({ form }) {
  const p25 = surveyPlace(form).at("p25");
  const needed = form.result.missing.filter(({ code }) => code.startsWith("p25_"));
  return html`
    <${OnlyForConcrete} form=${form} method="p25" />
    <p class="muted">
      ${_(
        "P25 rates the building as it was built, whatever this earthquake did. It is optional, and it can tighten the tag of a damaged building.",
      )}
    </p>
    <${BuildingSize} form=${form} />
    <${CriticalStorey} form=${form} p25=${p25} />
    ${GROUPS.map(([title, keys]) => html`<${Group} p25=${p25} title=${title} keys=${keys} />`)}
    <${Card}
      title=${form.result.p25 ? _("Provisional score") : _("What P25 still needs")}
      id="p25-status"
    >
      ${
        (form.result.p25 || form.result.p25_bound) &&
        html`<dl class="figures"><${P25Figure} result=${form.result} /></dl>`
      }
      <${Findings} findings=${needed} form=${form} />
    <//>
  `;
}
