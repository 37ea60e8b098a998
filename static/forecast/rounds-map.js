// A plan's rounds, as lines through their stops. None of their colours is a tag's.
import { createMap, element } from "../web/map.js";

const COLOURS = ["#0b5cad", "#6b3fa0", "#00708a", "#12344d", "#8e3a86", "#4455c7"];
const NAME_PX = [70, 22];

const map = createMap(document.getElementById("rounds"));
const rounds = JSON.parse(document.getElementById("drawn-rounds").textContent).filter(
  ({ stops }) => stops.length,
);
const chosen = rounds.find((round) => round.chosen);
const pathOf = (round) => round.stops.map(({ at }) => at);
const colourOf = (round) => COLOURS[rounds.indexOf(round) % COLOURS.length];
const open = (round) => () => location.assign(`?team=${round.team}`);

function label(at, className, text, colour) {
  const html = element("span", "", text);
  html.style.background = colour;
  return L.marker(at, { icon: L.divIcon({ className, html, iconSize: [0, 0] }), keyboard: false });
}

function drawRound(round) {
  const look = { color: colourOf(round), opacity: chosen && round !== chosen ? 0.45 : 1 };
  const parts = [
    L.polyline(pathOf(round), { ...look, weight: 3 }),
    ...pathOf(round).map((at) => L.circleMarker(at, { ...look, radius: 2.5, fillOpacity: 1 })),
  ];
  const group = L.featureGroup(parts).addTo(map);
  if (round !== chosen) group.bindTooltip(element("span", "", round.name)).on("click", open(round));
}

/** A tap on a stop ticks it in the list. */
function drawStop({ number, at }) {
  /** @type {HTMLInputElement} */
  const box = document.querySelector(`[data-stop="${number}"]`);
  const marker = label(at, "stop-number", `${number}`, colourOf(chosen)).addTo(map);
  marker.on("click", () => box?.click());
  box?.addEventListener("change", () =>
    marker.getElement().classList.toggle("ticked", box.checked),
  );
}

/** Only the names that have room, so that zooming in shows more. */
function drawNames(layer) {
  const taken = [];
  layer.clearLayers();
  for (const round of rounds) {
    const { at } = round.stops[0];
    const { x, y } = map.project(at);
    if (taken.some(([u, v]) => Math.abs(u - x) < NAME_PX[0] && Math.abs(v - y) < NAME_PX[1]))
      continue;
    taken.push([x, y]);
    layer.addLayer(label(at, "round-name", round.name, colourOf(round)).on("click", open(round)));
  }
}

const shown = (chosen ? [chosen] : rounds).flatMap(pathOf);
if (shown.length) map.fitBounds(shown, { padding: [40, 40], maxZoom: 18 });
else map.setView([25, 20], 2);
rounds.forEach(drawRound);
if (chosen) chosen.stops.forEach(drawStop);
else {
  const names = L.layerGroup().addTo(map);
  map.on("zoomend", () => drawNames(names));
  drawNames(names);
}
