// The last step: the tag, the placard, and saving.

import { N_, _ } from "../../shared/i18n.js";
import { html, useContext, useMemo } from "../../shared/view.js";
import { confidence } from "../scoring/index.js";
import { Fields } from "./fields.js";
import { lacksUndamaged } from "./members.js";
import { pathName } from "./names.js";
import { Occupants } from "./occupants.js";
import { Fold } from "./parts.js";
import { surveyPlace } from "./place.js";
import { AtTheDoor, Placard, ownTag } from "./placard.js";
import { isForAnotherTag } from "./restrictions.js";
import { rowTotal } from "./rows.js";
import { TagSummary } from "./summary.js";
import { omit, pruned } from "./tree.js";

const POSTED_AND_SAVE = {
  green: N_("I posted the green placard: save"),
  yellow: N_("I posted the yellow placard: save"),
  red: N_("I posted the red placard: save"),
  none: N_("Save with no placard posted"),
};
const STAYS_AND_SAVE = {
  yellow: N_("The yellow placard stays up: save"),
  red: N_("The red placard stays up: save"),
};

export function ProblemList({ form, title, problems, tone = "error" }) {
  if (!problems.length) return null;
  const item = ({ path, message }) => {
    const name = pathName(form, path);
    return html`
      <li>
        <span class="sentence">
          <b>${name || path.join(".")}</b>
          <br />
          ${message}
        </span>
        ${
          name &&
          html`<button type="button" onClick=${() => form.goTo(path)}>${_("Go there")}</button>`
        }
      </li>
    `;
  };
  return html`
    <div class="notice ${tone} problem-list">
      <h3>${title}</h3>
      <ul class="findings">
        ${problems.map(item)}
      </ul>
    </div>
  `;
}

/** What was entered but cannot count as it stands. It does not stop the saving. */
function looseEnds(form) {
  const { storeys, column_types: types } = form.draft;
  const ends = [];
  storeys.forEach((storey, index) => {
    if (lacksUndamaged(storey)) {
      const message = _(
        "Count the undamaged columns and walls too, or the damage will seem worse than it is.",
      );
      ends.push({ path: ["storeys", index], message });
    }
    storey.rows.forEach((row, rowIndex) => {
      if (rowTotal(row) > 0 || !pruned(omit(row.member, ["kind", "direction"]))) return;
      const message = _("This row has no members counted, so it will be left out.");
      ends.push({ path: ["storeys", index, "rows", rowIndex, "tally"], message });
    });
  });
  types.forEach((type, index) => {
    const uses = (row) => row.column_type === type.id && rowTotal(row) > 0;
    if (storeys.some(({ rows }) => rows.some(uses))) return;
    const message = _("No column has this type, so it will be left out.");
    ends.push({ path: ["column_types", index], message });
  });
  return ends;
}

export function FinishStep({ form }) {
  const { draft, survey, definition, result, due, surveyProblems } = form;
  const margins = useMemo(() => confidence(survey, definition), [survey, definition]);
  const judgement = surveyPlace(form).at("judgement");
  const save = () => {
    if (!surveyProblems.length && isForAnotherTag(draft, ownTag(form))) form.goTo(["restrictions"]);
    else form.submit();
  };
  const staysUp = useContext(AtTheDoor).onTheDoor === due && due !== result.tag;
  let label = staysUp ? STAYS_AND_SAVE[due] : POSTED_AND_SAVE[due ?? "none"];
  if (draft.posted_tag || surveyProblems.length) label = N_("Save the inspection");
  return html`
    <${ProblemList}
      form=${form}
      title=${_("Put these right to get the tag")}
      problems=${surveyProblems}
    />
    <${ProblemList}
      form=${form}
      title=${_("Check these before you leave")}
      problems=${looseEnds(form)}
      tone="warning"
    />
    <div class="side-by-side">
      ${
        !surveyProblems.length &&
        html`
          <${TagSummary}
            result=${{ ...result, confidence: [margins.r_range, ...margins.stricter].filter(Boolean) }}
            form=${form}
          />
        `
      }
      <div class="stack" key="door">
        <${Placard} form=${form} />
        <${Occupants} form=${form} />
        <${Fold} title=${_(judgement.spec.title)} open=${Boolean(judgement.value)}>
          <p class="help">${_(judgement.spec.help)}</p>
          <${Fields} at=${judgement} />
        <//>
      </div>
    </div>
    <div class="save-bar">
      <button type="button" class="primary save" onClick=${save}>${_(label)}</button>
    </div>
  `;
}
