// What a building's placard says: the server's basis for it, with the visits that only this tablet
// knows of. inspections/placards/content.py has the rules, and a test holds the two equal.

import { writtenFor } from "../form/placard.js";
import { restrictionsOn } from "../form/restrictions.js";
import { assess } from "../scoring/index.js";
import { expectedTag, historyOf, isSameVisit } from "./buildings.js";
import { config, state } from "./state.js";

const { tags, notes: NOTES, weaknesses: WEAKNESSES, ready_made: READY_MADE } = config.placard;

const sourceOf = (inspection, tag) => ({
  inspection: inspection.id,
  date: inspection.inspected_at,
  restrictions: restrictionsOn(
    tag,
    inspection.restrictions ?? "",
    writtenFor(inspection.tag, inspection.posted_tag),
    READY_MADE,
  ),
  access: inspection.access,
  overridden: inspection.tag !== tag,
});

/** The ids that it supersedes, directly or through others. One that saw less only corrects. */
function replacedBy(inspection, all, { inFull }) {
  const left = new Map(all.map((one) => [one.id, one]));
  const ids = [];
  for (let id = inspection.supersedes; left.has(id);) {
    const earlier = left.get(id);
    if (inFull || isSameVisit(earlier, inspection)) ids.push(id);
    left.delete(id);
    id = earlier.supersedes;
  }
  return ids;
}

/** The basis, with these further inspections, oldest first. */
function withVisits(basis, visits, all, tag) {
  let { sources, weaknesses } = basis;
  const without = (items, ids) => items.filter(({ inspection }) => !ids.includes(inspection));
  for (const visit of visits) {
    if (visit.tag === tag) {
      const replaced = replacedBy(visit, all, { inFull: visit.access !== "none" });
      sources = [...without(sources, replaced), sourceOf(visit, tag)];
    }
    if (tag !== "green" || !visit.survey) continue;
    const { warnings, p25 } = assess(visit.survey, state.setup.definition);
    weaknesses = [
      ...without(weaknesses, replacedBy(visit, all, { inFull: Boolean(p25) })),
      ...warnings.map(({ code }) => ({ inspection: visit.id, code })),
    ];
  }
  return { ...basis, sources, weaknesses };
}

/** For a building that the first release stored, or that the server has yet to hear of. */
function basisFromInspections(building, all, tag) {
  const { decision } = building;
  const scored = all.filter(({ status }) => status === "scored").reverse();
  const isSince = ({ received_at: at }) =>
    !decision || Date.parse(at) > Date.parse(decision.created_at);
  const decided = decision?.tag === tag;
  const weighed = scored.filter((one) => decided && !isSince(one));
  const sources = [];
  if (decided) {
    const restrictions = restrictionsOn(tag, decision.restrictions, tag, READY_MADE);
    sources.push({ inspection: null, date: decision.created_at, restrictions });
    const last = weighed.findLast((one) => one.tag === tag) ?? weighed.at(-1);
    if (last) sources.push({ ...sourceOf(last, tag), ...(restrictions && { restrictions: "" }) });
  }
  const doubted = building.review_reason || building.reinspection_due_since;
  const provisional = Boolean(doubted) || scored.length < all.length;
  const before = scored.filter((one) => !isSince(one));
  const { weaknesses } = withVisits({ sources: [], weaknesses: [] }, before, all, tag);
  return withVisits({ sources, weaknesses, provisional }, scored.filter(isSince), all, tag);
}

/** Null if the building has no tag. `meaning` and `notes` are in English. */
export function placardOf(building) {
  const { tag } = expectedTag(building);
  if (!tag) return null;
  // A withdrawn yellow or red keeps its restrictions for as long as it stands.
  const history = historyOf(building);
  const all = history.filter(({ withdrawn }) => !withdrawn || tag !== "green");
  const gone = history.filter((one) => !all.includes(one));
  const unheard = all.filter(({ status }) => status === "provisional").reverse();
  const known = building.placard ?? basisFromInspections(building, all, tag);
  const isKnown = ({ inspection }) => ![...unheard, ...gone].some(({ id }) => id === inspection);
  const standing = tag === building.tag ? known.sources.filter(isKnown) : [];
  const { sources, weaknesses } = withVisits({ ...known, sources: standing }, unheard, all, tag);

  const visits = sources.filter(({ inspection }) => inspection);
  const had = (access) => visits.some((visit) => visit.access === access);
  const isGreen = tag === "green";
  const isDecided = isGreen && (!visits.length || visits.some((visit) => visit.overridden));
  const weakness = WEAKNESSES.find((one) => weaknesses.some(({ code }) => code === one));
  const notes = [
    isGreen && weakness && (isDecided ? `decided_${weakness}` : weakness),
    visits.length > 0 && !had("full") && (had("exterior") ? "exterior_only" : "no_access"),
  ];
  const dates = sources.map(({ date }) => date).sort((a, b) => Date.parse(a) - Date.parse(b));
  return {
    tag,
    meaning: isDecided ? NOTES.decided_green : tags[tag].meaning,
    notes: notes.filter(Boolean).map((note) => NOTES[note]),
    restrictions: [...new Set(sources.map((one) => one.restrictions).filter(Boolean))],
    date: dates.at(-1) ?? unheard.at(-1)?.inspected_at ?? known.last_visit ?? all[0]?.inspected_at,
    provisional: isGreen && (known.provisional || unheard.length > 0),
  };
}
