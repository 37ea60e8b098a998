// Drawing an area, corner by corner. The form carries it to the server as a filter.
import { BuildingMap } from "../dashboard/building-map.js";

const MAX_CORNERS = 100;

const buildings = new BuildingMap(document.getElementById("building-map"));
const { map } = buildings;
const form = /** @type {HTMLFormElement} */ (document.getElementById("choice"));
/** @type {(name: string) => HTMLButtonElement} */
const control = (name) => document.querySelector(`[data-draw="${name}"]`);

map.createPane("area").style.zIndex = "620";
const look = { pane: "area", interactive: false, className: "area" };
const outline = L.polygon([], look).addTo(map);
const dots = L.layerGroup().addTo(map);
const saved = cornersOf(form.elements["area"]?.value);
let corners = saved;
let drawing = false;

function cornersOf(text) {
  const numbers = text?.split(",").map(Number) ?? [];
  const [west, south, east, north] = numbers;
  if (numbers.length === 4)
    return [
      [south, west],
      [south, east],
      [north, east],
      [north, west],
    ].map(([latitude, longitude]) => L.latLng(latitude, longitude));
  return numbers.flatMap((longitude, index) =>
    index % 2 ? [] : [L.latLng(numbers[index + 1], longitude)],
  );
}

function show(newCorners, nowDrawing) {
  [corners, drawing] = [newCorners, nowDrawing];
  outline.setLatLngs(corners);
  dots.clearLayers();
  if (drawing)
    for (const corner of corners) dots.addLayer(L.circleMarker(corner, { ...look, radius: 5 }));
  buildings.opensMarkers = !drawing;
  map.doubleClickZoom[drawing ? "disable" : "enable"]();
  map.getContainer().classList.toggle("drawing", drawing);
  control("start").hidden = drawing;
  for (const name of ["finish", "undo", "cancel", "help"]) control(name).hidden = !drawing;
  control("finish").disabled = corners.length < 3;
  control("undo").disabled = !corners.length;
}

function submitWith(values) {
  for (const [name, value] of Object.entries(values)) {
    const field = form.elements[name] ?? form.appendChild(document.createElement("input"));
    Object.assign(field, { type: "hidden", name, value });
  }
  form.requestSubmit();
}

map.on("click", ({ latlng }) => {
  if (drawing && corners.length < MAX_CORNERS) show([...corners, latlng], true);
});
control("start").addEventListener("click", () => show([], true));
control("undo").addEventListener("click", () => show(corners.slice(0, -1), true));
control("cancel").addEventListener("click", () => show(saved, false));
control("finish").addEventListener("click", () => {
  const degrees = corners.flatMap(({ lat, lng }) => [Math.max(-180, Math.min(lng, 180)), lat]);
  submitWith({ area: degrees.map((value) => value.toFixed(6)), view: buildings.view });
});

await buildings.start(
  saved.length ? L.latLngBounds(saved).toBBoxString().split(",").map(Number) : null,
);
show(saved, false);
