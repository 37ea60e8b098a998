// The response in time and the hysteresis loops of a building's aftershock check.
import { chart, colour, line, trace } from "./plots.js";

const MAINSHOCK = "#94a0ac";
const FORCE_RANGE = [-1.5, 1.5];

const plots = document.getElementById("aftershock-plots");
const stored = JSON.parse(document.getElementById("aftershock-plot").textContent);
const { response, loops, aftershock_start_s: startS, ultimate_ductility: ultimate } = stored;
const limits = [-ultimate, ultimate];
const sway = {
  label: plots.dataset.ductility,
  scale: { range: limits.map((limit) => 1.15 * limit) },
};
const during = (holds) =>
  response.ductility.map((value, index) => (holds(response.time_s[index]) ? value : null));
const limitLine = (plot, xs, ys) => trace(plot, xs, ys, colour("--red"), { dashed: true });

chart(plots.querySelector("[data-plot=response]"), {
  x: { label: plots.dataset.time },
  y: sway,
  data: [response.time_s, during((timeS) => timeS <= startS), during((timeS) => timeS >= startS)],
  series: [line(MAINSHOCK), line(colour("--accent"))],
  draw(plot) {
    for (const limit of limits) limitLine(plot, [0, plot.scales.x.max], [limit, limit]);
  },
});

chart(plots.querySelector("[data-plot=loops]"), {
  x: sway,
  y: { label: plots.dataset.force, scale: { range: FORCE_RANGE } },
  data: [limits, FORCE_RANGE],
  series: [line("transparent")],
  draw(plot) {
    const part = (stroke, ...span) =>
      trace(plot, loops.ductility.slice(...span), loops.force.slice(...span), stroke);
    part(MAINSHOCK, 0, loops.aftershock_start + 1);
    part(colour("--accent"), loops.aftershock_start);
    for (const limit of limits) limitLine(plot, [limit, limit], FORCE_RANGE);
  },
});
