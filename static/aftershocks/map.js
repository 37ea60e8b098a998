// A scenario's buildings, over its shaking.
import { createMap, element, showBounds, tagMarker } from "../web/map.js";

const NUMBERED = 10;
const NO_ID = "00000000-0000-0000-0000-000000000000";
const ABOVE_THE_TAGS = 10_000;

const view = document.getElementById("scenario-view");
const map = createMap(document.getElementById("scenario-map"));

function popup(building) {
  const link = element("a", "", building.name);
  link.href = view.dataset.building.replace(NO_ID, building.id);
  const content = element("div");
  content.append(link, element("div", "", building.text));
  if (building.strength_assumed) content.append(element("span", "assumed", view.dataset.assumed));
  return content;
}

function addBuilding(building) {
  const { position, tag, urgent, place } = building;
  const marker = tagMarker(position, tag, urgent ? { zIndexOffset: ABOVE_THE_TAGS } : {});
  marker.bindPopup(() => popup(building)).addTo(map);
  marker.getElement().classList.add(urgent ? "urgent" : place ? "ranked" : "unranked");
  if (place && place <= NUMBERED) {
    marker.setZIndexOffset(2 * ABOVE_THE_TAGS);
    marker.getElement().append(element("span", "place", place));
  }
}

/** The server draws what is in view, so the shading is as sharp for a street as for a region. */
function addShaking(url) {
  map.createPane("shaking").style.zIndex = "380";
  let shown, latest;
  const redraw = () => {
    const seen = map.getBounds().pad(0.25);
    const box = [
      Math.max(seen.getWest(), -720),
      Math.max(seen.getSouth(), -85),
      Math.min(seen.getEast(), 720),
      Math.min(seen.getNorth(), 85),
    ];
    const layer = L.imageOverlay(
      `${url}?box=${box}`,
      [
        [box[1], box[0]],
        [box[3], box[2]],
      ],
      { pane: "shaking", className: "shaking" },
    );
    if (latest !== shown) latest.remove();
    latest = layer.addTo(map).on("load", () => {
      if (layer !== latest) return;
      shown?.remove();
      shown = layer;
    });
  };
  map.on("moveend", redraw);
  redraw();
}

function boundsOf(buildings) {
  if (!buildings.length) return null;
  const box = L.latLngBounds(buildings.map((building) => building.position));
  return [box.getWest(), box.getSouth(), box.getEast(), box.getNorth()];
}

try {
  const { buildings } = await (await fetch(view.dataset.places)).json();
  const ranked = buildings.filter((building) => building.place);
  showBounds(map, boundsOf(ranked.length ? ranked : buildings));
  buildings.forEach(addBuilding);
  if (view.dataset.shaking) addShaking(view.dataset.shaking);
} catch (error) {
  document.getElementById("scenario-map-failed").hidden = false;
  console.error(error);
}
