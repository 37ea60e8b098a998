import { _ } from "../../shared/i18n.js";
import { html, useLayoutEffect, useMemo, useRef, useState } from "../../shared/view.js";
import { assess } from "../scoring/index.js";
import { check } from "./checks.js";
import { DetailedStep } from "./detailed.js";
import { toInspection } from "./document.js";
import { FinishStep, ProblemList } from "./finish.js";
import { MembersStep } from "./members.js";
import {
  STEPS,
  elementAt,
  pathInDraft,
  reveal,
  stepOf,
  stepsOf,
  showingPath,
} from "./navigation.js";
import { P25Step } from "./p25.js";
import { duePlacard, draftToSave, recordProblems, recordSpec } from "./placard.js";
import { RapidStep } from "./rapid.js";
import { surveySpec } from "./schema.js";
import { structureOf } from "./structure.js";
import { TagBadge } from "./summary.js";
import { useTapGuard } from "./tap-guard.js";
import { getIn, samePath } from "./tree.js";

const VIEWS = {
  rapid: RapidStep,
  members: MembersStep,
  p25: P25Step,
  detailed: DetailedStep,
  tag: FinishStep,
};

/** The server's refusals, each until the answer that it names is changed. */
function useRefusals(problems, draft, spec) {
  const answerAt = (path) => JSON.stringify(getIn(draft, path));
  const placed = useMemo(
    () =>
      (problems ?? []).map(({ path: text, message }) => {
        const path = pathInDraft(draft, spec, text ?? "");
        return { path, message, answer: answerAt(path) };
      }),
    [draft.id, JSON.stringify(problems)],
  );
  return placed.filter(({ path, answer }) => answerAt(path) === answer);
}

function useForm(props, heading) {
  const { definition, draft, onChange, onSubmit, Photos, problems, standing } = props;
  const structure = structureOf(draft);
  const spec = useMemo(() => surveySpec(definition, structure), [definition, structure]);
  const {
    survey,
    problems: surveyProblems,
    result,
  } = useMemo(() => {
    const checked = check(draft, spec, definition);
    return { ...checked, result: assess(checked.survey, definition) };
  }, [draft.survey, draft.storeys, draft.column_types, definition]);
  const due = duePlacard(result.tag, standing);
  const own = recordSpec(definition);
  const blocking = [...surveyProblems, ...recordProblems(draft, own, due)];
  const refusals = useRefusals(problems, draft, spec);
  const [target, setTarget] = useState(draft.last && { path: draft.last, focus: false });

  // Two taps may come between two renders; the second must build on the first.
  const latest = useRef();
  latest.current = draft;
  const change = (changed) => onChange((latest.current = changed(latest.current)));

  const goTo = (path, focus = true) => {
    const isHere = elementAt(path, { exactly: true });
    // Once the user has come back from the tag, what is still unanswered is marked too.
    const asked = Boolean(draft.asked) || draft.step === "tag";
    const turned = (now) => (isHere ? now : showingPath({ draft: now, definition }, path));
    change((now) => ({ ...turned(now), last: path, asked }));
    setTarget({ path, focus });
  };
  useLayoutEffect(() => {
    if (!target || !draft.last || !samePath(draft.last, target.path)) return;
    reveal(target.path, target);
    setTarget(null);
  });

  const turn = (step, prepare = (now) => now) => {
    change((now) => ({ ...prepare(now), step, last: null }));
    heading.current.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  };

  const submit = () => {
    if (blocking.length) return goTo(blocking[0].path);
    const final = draftToSave(latest.current, due);
    change(() => final);
    return onSubmit(final, assess(toInspection(final).survey, definition));
  };
  const shownProblems = [
    ...blocking.filter(({ unanswered }) => draft.asked || !unanswered),
    ...refusals,
  ];
  return {
    definition,
    draft,
    Photos,
    placardCatalogues: props.placardCatalogues,
    spec,
    recordSpec: own,
    survey,
    result,
    due,
    surveyProblems,
    shownProblems,
    refusals,
    change,
    goTo,
    turn,
    submit,
  };
}

function StepBar({ form, turn }) {
  const faulty = new Set(form.shownProblems.map(({ path }) => stepOf(form, path)));
  const isSettled = !form.surveyProblems.length && form.result.tag;
  return html`
    <nav class="steps" aria-label=${_("Steps of the inspection")}>
      ${stepsOf(form).map(
        (step) => html`
          <button
            type="button"
            key=${step}
            data-step=${step}
            aria-current=${step === form.draft.step ? "step" : undefined}
            onClick=${turn(step)}
          >
            ${_(STEPS[step].short)}
            ${
              faulty.has(step) &&
              html`
                <span class="fault" role="img" aria-label=${_("An answer needs correcting")}>
                  !
                </span>
              `
            }
            ${step === "tag" && isSettled && html`<${TagBadge} tag=${form.result.tag} />`}
          </button>
        `,
      )}
    </nav>
  `;
}

function Onward({ form, turn }) {
  const names = stepsOf(form);
  const next = names[names.indexOf(form.draft.step) + 1];
  return html`
    <div class="onward">
      ${
        next !== "tag" &&
        html`
          <button type="button" onClick=${turn(next)}>
            ${_("Next: {step}", { step: _(STEPS[next].short) })}
          </button>
        `
      }
      <button type="button" class="primary" onClick=${turn("tag")}>${_("See the tag")}</button>
    </div>
  `;
}

export function InspectionForm(props) {
  const heading = useRef();
  const form = useForm(props, heading);
  const { step } = form.draft;
  useTapGuard(step);
  const turn = (to) => () => form.turn(to);
  return html`
    <div class="inspection-form step-${step}">
      <${StepBar} form=${form} turn=${turn} />
      <h2 ref=${heading} tabindex="-1">${_(STEPS[step].title)}</h2>
      <${ProblemList}
        form=${form}
        title=${_("The server refused these answers")}
        problems=${form.refusals}
      />
      <${VIEWS[step]} key=${form.draft.id + step} form=${form} />
      ${step !== "tag" && html`<${Onward} form=${form} turn=${turn} />`}
    </div>
  `;
}
