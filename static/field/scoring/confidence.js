// How near the tag is to changing, found by scoring again. It claims no probabilities.

import { CLASSES, severity, worstClass } from "./damage.js";
import { finding } from "./findings.js";
import { reduction } from "./r-index.js";
import { shownDown, sum } from "./rounding.js";
import { score } from "./scores.js";
import { AXES, acts, cellKey, countOf, isVertical, tallyCells } from "./tally.js";
import { decide, evidenceOf } from "./verdict.js";

/**
 * @import { Cell, DamageClass, Definition, Evidence, Finding, Json, Kind, RIndex, Rules, Tag, Tally
 *   } from "./types.js"
 */
/** @typedef {{storey: Tally, kind: Kind, before: DamageClass, cells: Cell[]}} Group */
/** @typedef {Group & {classes: number, after: DamageClass}} Move */

/** @type {Kind[]} */
const KINDS = ["column", "wall", "beam", "infill"];
const MAX_LISTED = 3;
/** How many cells the trials may read in all, so that a huge survey cannot freeze the tablet. */
const WORK_LIMIT = 300_000;

/**
 * The evidence with each storey's cells replaced by what `cellsOf` gives.
 * @type {(evidence: Evidence, cellsOf: (storey: Tally) => Cell[], rules: Rules) => Evidence}
 */
function rescored({ survey, tallies, p25 }, cellsOf, rules) {
  const changed = tallies.map((storey) => {
    const cells = cellsOf(storey);
    return cells === storey.cells ? storey : tallyCells(storey.level, cells);
  });
  return evidenceOf(survey, changed, p25, rules);
}

/**
 * R with the unrated columns and walls all sound, and all as bad as the worst one seen.
 * @type {(evidence: Evidence, rules: Rules) => Finding | null}
 */
function rRange(evidence, rules) {
  const vertical = evidence.tallies.flatMap(({ cells }) => cells.filter(isVertical));
  const worst = worstClass(vertical.map(({ damage }) => damage));
  if (!evidence.r || !worst) return null;
  /** @type {(damage: DamageClass) => number} */
  const guessed = (damage) => {
    /** @type {(cell: Cell) => Cell} */
    const rate = (cell) => (isVertical(cell) && !cell.damage ? { ...cell, damage } : cell);
    const { r } = rescored(evidence, ({ cells }) => cells.map(rate), rules);
    // Rating more members never takes R away.
    return /** @type {RIndex} */ (r).value;
  };
  // The present R can lie outside the two: it takes the rated members as a sample of the rest.
  const values = [evidence.r.value, guessed("0"), guessed(worst)];
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) =>
    shownDown(value, 1),
  );
  if (low < high) return finding(rules, "r_range", { low, high, damage: worst });
  const allRated = vertical.every(({ damage }) => damage);
  return finding(rules, allRated ? "r_all_rated" : "r_range_narrow", { r: low });
}

/** @type {(...cells: Cell[]) => number} */
function byKey(...cells) {
  const [a, b] = cells.map(cellKey);
  const index = a.findIndex((value, at) => value !== b[at]);
  return a[index] < b[index] ? -1 : 1;
}

/**
 * Each storey's members of one kind and class; the most damaged first.
 * @type {(tallies: Tally[]) => Group[]}
 */
function groupsOf(tallies) {
  const groups = tallies.flatMap((storey) =>
    KINDS.flatMap((kind) =>
      CLASSES.map((before) => {
        const cells = storey.cells.filter((cell) => cell.kind === kind && cell.damage === before);
        return {
          storey,
          kind,
          before,
          cells: cells.sort(byKey),
        };
      }),
    ),
  );
  /** @type {(a: Group, b: Group) => number} */
  const order = (a, b) =>
    severity(b.before) - severity(a.before) || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind);
  return groups.filter(({ cells }) => cells.length).sort(order);
}

/**
 * Along each axis, first the members that lower R the most, then those for the precise R.
 * @type {(cells: Cell[], after: DamageClass, evidence: Evidence, rules: Rules) =>
 *   Generator<Cell[]>}
 */
function* ordersOf(cells, after, { survey, precise }, rules) {
  const factors = rules.r_index.reduction_tables[survey.options.reduction_table];
  for (const byStrength of precise ? [false, true] : [false]) {
    for (const axis of AXES) {
      /** @type {(cell: Cell) => number} */
      const effect = (cell) => {
        if (cell.kind === "infill" || !acts(cell, axis)) return 0;
        const lost = reduction(cell, axis, factors) - reduction(cell, axis, factors, after);
        return (byStrength ? cell[axis].strengthKn : cell.weight) * lost;
      };
      yield [...cells].sort((a, b) => effect(b) - effect(a));
      if (cells.length === 1) return;
    }
  }
}

/**
 * Moves of one class first.
 * @type {(evidence: Evidence, rules: Rules) => Generator<Move>}
 */
function* movesOf(evidence, rules) {
  const groups = groupsOf(evidence.tallies);
  for (let classes = 1; classes < CLASSES.length; classes += 1) {
    for (const group of groups) {
      const after = CLASSES[severity(group.before) + classes];
      for (const cells of after ? ordersOf(group.cells, after, evidence, rules) : [])
        yield { ...group, classes, after, cells };
    }
  }
}

/**
 * A storey's cells once `count` members have made the move.
 * @type {(move: Move, count: number) => Cell[]}
 */
function moved({ storey, cells, after }, count) {
  let left = count;
  const transfers = cells.flatMap((cell) => {
    const taken = Math.min(left, cell.count);
    left -= taken;
    return [
      { ...cell, count: -taken },
      { ...cell, damage: after, count: taken },
    ];
  });
  return [...storey.cells, ...transfers];
}

/**
 * The least count up to `most` that flips. Bisection is sound: worse damage is never milder.
 * @type {(flips: (count: number) => boolean, most: number) => number | null}
 */
function fewestThat(flips, most) {
  if (most < 1 || !flips(most)) return null;
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (flips(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * The changes among like members of one storey that tighten the tag in the fewest steps of class.
 * @type {(evidence: Evidence, definition: Definition) => Finding[]}
 */
function stricterChanges(evidence, definition) {
  const { rules } = definition;
  const { tag } = decide(evidence, definition);
  if (tag === "red") return [];
  const workPerTrial = sum(evidence.tallies.map(({ cells }) => cells.length));
  let [work, fewest, best] = [0, Infinity, new Map()];
  /** @type {(move: Move, count: number) => Tag | null} */
  const tagAfter = (move, count) => {
    work += workPerTrial;
    /** @type {(storey: Tally) => Cell[]} */
    const cellsOf = (storey) => (storey === move.storey ? moved(move, count) : storey.cells);
    return decide(rescored(evidence, cellsOf, rules), definition).tag;
  };
  for (const move of movesOf(evidence, rules)) {
    if (move.classes > fewest) break;
    if (work > WORK_LIMIT) return [];
    const most = Math.min(countOf(move.cells), Math.floor(fewest / move.classes));
    const count = fewestThat((some) => tagAfter(move, some) !== tag, most);
    if (!count) continue;
    if (count * move.classes < fewest) [fewest, best] = [count * move.classes, new Map()];
    const { storey, kind, before, after } = move;
    const key = `${storey.level} ${kind} ${before}`;
    const params = {
      count,
      before,
      after,
      storey: storey.level,
      tag: tagAfter(move, count) ?? "not determined",
    };
    if (!best.has(key)) best.set(key, finding(rules, `if_${kind}`, params));
  }
  return [...best.values()].slice(0, MAX_LISTED);
}

/**
 * @type {(survey: Json, definition: Definition) => {r_range: Finding | null, stricter: Finding[]}}
 */
export function confidence(survey, definition) {
  const { evidence } = score(survey, definition);
  return {
    r_range: rRange(evidence, definition.rules),
    stricter: stricterChanges(evidence, definition),
  };
}
