// Small static charts that fill their box.
import uPlot from "../vendor/uplot.js";

const HEIGHT_PX = 250;
const FONT = "12px system-ui, sans-serif";
const styles = getComputedStyle(document.documentElement);
// A decimal point in every language, as in the scores beside the chart.
const numbers = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, useGrouping: false });

export const colour = (name) => styles.getPropertyValue(name).trim();

export const line = (stroke, more = {}) => ({
  stroke,
  width: 1.25,
  points: { show: false },
  ...more,
});

function axis(label, more) {
  return {
    label,
    font: FONT,
    labelFont: FONT,
    labelSize: 18,
    stroke: colour("--muted"),
    grid: { stroke: colour("--none-soft"), width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map((value) => (value == null ? "" : numbers.format(value || 0))),
    ...more,
  };
}

/** `x` and `y` are {label, scale, axis}; `draw(plot)` adds what a series cannot hold. */
export function chart(box, { x, y, data, series, draw = null }) {
  const size = () => ({ width: box.clientWidth, height: HEIGHT_PX });
  /** @type {uPlot.Options} */
  const options = {
    ...size(),
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, ...x.scale }, y: { ...y.scale } },
    axes: [axis(x.label, { size: 26, ...x.axis }), axis(y.label, { size: 44, ...y.axis })],
    series: [{}, ...series],
    hooks: { draw: draw ? [draw] : [] },
  };
  const plot = new uPlot(options, data, box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
}

/** A path in the chart's own units, which may double back on itself. */
export function trace(plot, xs, ys, stroke, { dashed = false } = {}) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.beginPath();
  xs.forEach((x, index) =>
    ctx.lineTo(plot.valToPos(x, "x", true), plot.valToPos(ys[index], "y", true)),
  );
  ctx.setLineDash(dashed ? [6 * devicePixelRatio, 4 * devicePixelRatio] : []);
  Object.assign(ctx, {
    strokeStyle: stroke,
    lineWidth: 1.25 * devicePixelRatio,
    lineJoin: "round",
  });
  ctx.stroke();
  ctx.restore();
}
