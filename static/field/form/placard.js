// The tag computed and the placard on the door are two facts. This records the second.

import { N_, _ } from "../../shared/i18n.js";
import { createContext, html, useContext } from "../../shared/view.js";
import { strictness } from "../scoring/tags.js";
import { answerProblem } from "./checks.js";
import { ChoiceField } from "./choices.js";
import { Field } from "./fields.js";
import { Card } from "./parts.js";
import { place } from "./place.js";
import { Restrictions } from "./restrictions.js";
import { TagBadge } from "./summary.js";
import { omit } from "./tree.js";

/** What the app around the form knows: the placard now on the door, and the sentences to offer. */
export const AtTheDoor = createContext({ onTheDoor: null, readyMade: [] });

const text = (title, help, max) => ({ type: "string", title, help, max });

/** The inspection's own fields, as `surveySpec` gives the survey's. */
export const recordSpec = ({ text_limits: limits }) => ({
  fields: {
    posted_tag: { title: N_("Placard posted"), help: N_("Which placard did you put on the door?") },
    posted_reason: text(
      N_("Why does it differ?"),
      N_("The reviewer will read this."),
      limits.posted_reason,
    ),
    restrictions: text(
      N_("Restrictions"),
      N_("They are printed on the placard."),
      limits.restrictions,
    ),
    notes: text(N_("Notes"), N_("For the reviewer and the coordinator."), limits.notes),
  },
});

/** Green restricts nothing, so it is not stricter than no tag. */
export const isStricter = (tag, other) => tag !== "green" && strictness(tag) > strictness(other);

/** The placard that belongs on the door: an earlier, stricter tag stands until it is reviewed. */
export const duePlacard = (computed, standing) =>
  isStricter(standing, computed) ? standing : computed;

/** How the placard posted stands to the one due: "same", "stricter", "milder" or "none". */
function comparison(posted, due) {
  if (!posted || posted === (due ?? "none")) return "same";
  if (posted === "none") return "none";
  return isStricter(posted, due) ? "stricter" : "milder";
}

/**
 * The tag that an inspection's restrictions go with. A placard that is stricter than its tag was
 * there for an earlier inspection.
 */
export const writtenFor = (tag, posted) =>
  (posted && !isStricter(posted, tag) ? posted : tag) ?? null;

/** The tag that this draft's restrictions go with, as it now stands. */
export function ownTag({ draft, result, due }) {
  const how = comparison(draft.posted_tag, due);
  if (how === "stricter") return draft.posted_tag;
  return writtenFor(result.tag, how === "milder" ? draft.posted_tag : null);
}

const needsReason = (draft, due) =>
  ["stricter", "milder"].includes(comparison(draft.posted_tag, due));

export function recordProblems(draft, spec, due) {
  /** @type {{path: string[], message: string, unanswered?: boolean}[]} */
  const problems = Object.entries(spec.fields)
    .map(([key, field]) => ({ path: [key], message: answerProblem(draft[key], field) }))
    .filter(({ message }) => message);
  if (needsReason(draft, due) && !draft.posted_reason?.trim()) {
    const message = _("Say why the placard differs from the tag.");
    problems.push({ path: ["posted_reason"], message, unanswered: true });
  }
  return problems;
}

/**
 * The draft as it is saved. A stricter placard becomes the judgement, so that it stands on the
 * server.
 */
export function draftToSave(draft, due) {
  const final = {
    ...omit(draft, ["posted_judgement"]),
    posted_tag: draft.posted_tag ?? due ?? "none",
  };
  if (comparison(final.posted_tag, due) !== "stricter") return final;
  return {
    ...final,
    posted_judgement: { tag: final.posted_tag, reason: draft.posted_reason.trim() },
  };
}

function Difference({ how, tag, due, onTheDoor }) {
  if (due !== tag && how !== "stricter") {
    return html`<p class="notice warning" role="alert">
      ${
        onTheDoor === due
          ? _(
              "An earlier, stricter tag stands until a reviewer accepts this inspection. Its placard must stay on the door.",
            )
          : _(
              "An earlier, stricter tag stands, but its placard is not on the door. Post it, or choose what is there.",
            )
      }
    </p>`;
  }
  if (how === "same") return null;
  if (how === "stricter") {
    return html`
      <p class="notice">
        ${_(
          "Your placard is stricter than the computed tag. It is recorded as your judgement, and it stands.",
        )}
      </p>
    `;
  }
  let warning = _(
    "Your placard is milder than the computed tag, and people may enter an unsafe building. The computed tag stands until a reviewer changes it.",
  );
  if (!tag)
    warning = _("Your answers do not support a green placard. Answer what is missing first.");
  if (how === "none")
    warning = _(
      "With no placard, nobody at the door knows the tag. Someone will have to come back and post it.",
    );
  return html`<p class="notice warning" role="alert">${warning}</p>`;
}

export function Placard({ form }) {
  const { draft, result, due } = form;
  const record = place(form, [], form.recordSpec);
  const how = comparison(draft.posted_tag, due);
  const choices = ["green", "yellow", "red"].map((tag) => ({
    value: tag,
    text: html`
      <${TagBadge} tag=${tag} />
      ${tag === result.tag && html`<small>${_("as computed")}</small>`}
    `,
  }));
  const { onTheDoor, readyMade } = useContext(AtTheDoor);
  return html`
    <${Card} title=${_("On the door")}>
      <${ChoiceField}
        at=${record.at("posted_tag")}
        choices=${[...choices, { value: "none", text: _("No placard") }]}
      />
      <${Difference} how=${how} tag=${result.tag} due=${due} onTheDoor=${onTheDoor} />
      ${
        (how !== "same" || draft.posted_reason) &&
        html`<${Field} at=${record.at("posted_reason")} />`
      }
      <${Restrictions} at=${record.at("restrictions")} tag=${ownTag(form)} readyMade=${readyMade} />
      <${Field} at=${record.at("notes")} />
    <//>
  `;
}
