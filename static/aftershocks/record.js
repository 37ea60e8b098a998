// Each channel's trace and spectrum, on scales that the channels share.
import { chart, colour, line } from "./plots.js";

const LOGARITHMIC = 3;
const PERIODS_S = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5];

const { channels } = JSON.parse(document.getElementById("record-plot").textContent);
const highest = (key) =>
  1.08 * Math.max(...channels.map((channel) => Math.max(...channel[key].map(Math.abs))));
const [peakG, spectralG] = [highest("acceleration_g"), highest("spectrum_g")];

/** @type {NodeListOf<HTMLElement>} */
const sections = document.querySelectorAll("[data-channel]");
for (const plots of sections) {
  const channel = channels[plots.dataset.channel];
  const { time, period, acceleration } = plots.dataset;
  chart(plots.querySelector("[data-plot=trace]"), {
    x: { label: time },
    y: { label: acceleration, scale: { range: [-peakG, peakG] } },
    data: [channel.time_s, channel.acceleration_g],
    series: [line(colour("--accent"), { width: 1 })],
  });
  chart(plots.querySelector("[data-plot=spectrum]"), {
    x: {
      label: period,
      scale: { distr: LOGARITHMIC, range: (_, shortest, longest) => [shortest, longest] },
      axis: { splits: () => PERIODS_S, filter: (_, splits) => splits },
    },
    y: { label: acceleration, scale: { range: [0, spectralG] } },
    data: [channel.periods_s, channel.spectrum_g],
    series: [line(colour("--accent"), { width: 2 })],
  });
}
