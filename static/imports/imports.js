// Shows where the first rows of a file lie, before anything is stored.
import { createMap, showBounds } from "../web/map.js";

const box = document.getElementById("import-map");
if (box) {
  const { points, outlines } = JSON.parse(document.getElementById("import-places").textContent);
  const places = L.featureGroup([
    ...points.map((point) =>
      L.circleMarker(point, { radius: 4, className: "import-place", interactive: false }),
    ),
    ...outlines.map((outline) =>
      L.geoJSON(outline, { style: { className: "import-outline" }, interactive: false }),
    ),
  ]);
  const bounds = places.getBounds();
  const map = createMap(box);
  showBounds(map, [bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()]);
  places.addTo(map);

  const caption = document.getElementById("import-centre");
  const { lat, lng } = bounds.getCenter();
  caption.textContent = caption.dataset.sentence
    .replace("{latitude}", lat.toFixed(3))
    .replace("{longitude}", lng.toFixed(3));
}
