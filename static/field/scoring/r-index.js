// R: the share of its seismic capacity that a building has left (Maeda and Kang 2009, Eq 3).

import { lowestBy, over, sum, under } from "./rounding.js";
import { AXES, buildingCoverage, countOf, isVertical } from "./tally.js";

function damageLevel(r, policy) {
  if (!under(r, policy.r_slight_from)) return "slight";
  if (!under(r, policy.r_minor_from)) return "minor";
  if (!under(r, policy.r_moderate_from)) return "moderate";
  return over(r, 0) ? "severe" : "collapse";
}

function residualRatio(cells, axis, factors) {
  const eta = ({ kind, modes, damage }) => (damage ? factors[kind][modes[axis]][damage] : 1);
  const residual = sum(cells.map((cell) => cell.count * cell.weight * eta(cell)));
  return (100 * residual) / sum(cells.map((cell) => cell.count * cell.weight));
}

function storeyR(storey, axis, factors, rules) {
  const acting = storey.cells.filter(({ direction }) => direction === axis || direction === "both");
  const vertical = acting.filter(isVertical);
  const rated = vertical.filter((cell) => cell.damage);
  // Ours: where most are unrated they count as sound, so one noted crack cannot condemn a building.
  const upperBound =
    rated.length < vertical.length &&
    (storey.poorlyCovered || under(countOf(rated) / countOf(vertical), rules.r_index.min_coverage));
  const entering = upperBound ? vertical : rated;
  if (!entering.length) return [];
  // Ours: the lower of the two, so that sound beams never dilute failed columns.
  const beams = acting.filter(({ kind, damage }) => kind === "beam" && damage);
  const value = Math.min(
    residualRatio(entering, axis, factors),
    residualRatio([...entering, ...beams], axis, factors),
  );
  return {
    storey: storey.level,
    direction: axis,
    value,
    coverage: storey.coverage,
    damage_level: damageLevel(value, rules.policy),
    upper_bound: upperBound,
  };
}

/** The lowest R; among equals, the lowest storey's, then x's. Null where nothing is rated. */
export function rIndex(tallies, table, rules) {
  const storeys = tallies
    .filter(({ rated }) => rated)
    .flatMap((storey) =>
      AXES.flatMap((axis) => storeyR(storey, axis, rules.r_index.reduction_tables[table], rules)),
    );
  if (!storeys.length) return null;
  return {
    ...lowestBy(storeys, ({ value }) => value),
    coverage: buildingCoverage(tallies),
    upper_bound: storeys.some((storey) => storey.upper_bound),
    storeys,
  };
}
