// Restrictions belong to the tag that they were written for, which the draft keeps beside them.

import { N_, _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";
import { strictness } from "../scoring/tags.js";
import { TextField } from "./inputs.js";

const NOT_PRINTED = N_(
  "The placard that stands keeps its own restrictions. These go to the reviewer.",
);

/** What of this text a placard of `tag` may carry, as in placard_restrictions.py. */
export function restrictionsOn(tag, text, writtenFor, readyMade) {
  const found = readyMade.flatMap(({ texts, tags }) =>
    texts.filter((one) => text.includes(one)).map((sentence) => ({ sentence, tags })),
  );
  if (writtenFor !== tag) {
    const suited = found.filter(({ tags }) => tags.includes(tag) && tag !== "green");
    return suited.map(({ sentence }) => sentence).join(" ");
  }
  const strike = (rest, { sentence }) =>
    rest.replaceAll(`${sentence} `, "").replaceAll(sentence, "");
  const unsuited = found.filter(({ tags }) => !tags.includes(tag));
  return unsuited.reduce(strike, text).trim();
}

/** With no tag nothing is printed, so there is nothing to contradict. */
export const isForAnotherTag = (draft, tag) =>
  Boolean(tag && draft.restrictions?.trim()) && draft.restrictions_for !== tag;

function TagChanged({ at, tag, readyMade }) {
  const settle = (restrictions) => () =>
    at.form.change((draft) => ({ ...draft, restrictions, restrictions_for: tag }));
  return html`
    <div class="notice warning stack" role="alert" data-notice="restrictions">
      <p>${_("These restrictions may have been written for another tag. Do they still apply?")}</p>
      <div class="row">
        <button type="button" onClick=${settle("")}>${_("Clear them")}</button>
        <button type="button" onClick=${settle(restrictionsOn(tag, at.value, tag, readyMade))}>
          ${_("They still apply")}
        </button>
      </div>
    </div>
  `;
}

export function Restrictions({ at, tag, readyMade }) {
  const { form } = at;
  // Adding to words that were written for another tag does not vouch for them.
  const write = (change) =>
    form.change((draft) => ({
      ...draft,
      restrictions: change(draft.restrictions),
      restrictions_for: isForAnotherTag(draft, tag) ? draft.restrictions_for : tag,
      last: at.path,
    }));
  const add = (sentence) => () => write((now) => [now?.trim(), sentence].filter(Boolean).join(" "));
  // Residents read these, so they are written in the placard's languages, not the inspector's.
  const printed = (english) =>
    form.placardCatalogues?.map((words) => words[english] ?? english).join(" ") ?? _(english);
  const offered = tag === "green" ? [] : readyMade.filter(({ tags }) => tags.includes(tag));
  const spec = strictness(tag) < strictness(form.due) ? { ...at.spec, help: NOT_PRINTED } : at.spec;
  return html`
    <${TextField} at=${{ ...at, spec, set: (value) => write(() => value) }}>
      ${
        isForAnotherTag(form.draft, tag) &&
        html`<${TagChanged} at=${at} tag=${tag} readyMade=${readyMade} />`
      }
      <div class="offers">
        ${offered.map(
          ({ english }) => html`
            <button
              type="button"
              disabled=${at.value?.includes(printed(english))}
              onClick=${add(printed(english))}
            >
              ${_(english)}
            </button>
          `,
        )}
      </div>
    <//>
  `;
}
