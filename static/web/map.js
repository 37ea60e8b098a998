// A Leaflet map that needs no tiles. The page loads Leaflet with {% map_head %}.
const MAX_ZOOM = 20;
const LAST_TILE_ZOOM = 19;
const MARKER_PX = 26;
// A district's name may cover a green building, never a yellow or red one.
const NAMES_Z = 4000;
export const TAG_Z = { none: 0, green: 2000, yellow: 6000, red: 8000 };

/** An element that holds `text` as text, since Leaflet takes a string for HTML. */
export function element(name, className = "", text = "") {
  return Object.assign(document.createElement(name), { className, textContent: text });
}

/** `box` comes from {% map_box %}. Set the view yourself, with `showBounds` for one. */
export function createMap(box) {
  const { tiles, credit, districts, zoomIn, zoomOut } = box.dataset;
  const map = L.map(box, {
    minZoom: 2,
    maxZoom: MAX_ZOOM,
    maxBounds: [
      [-90, -200],
      [90, 200],
    ],
    zoomSnap: 0.25,
    fadeAnimation: false,
    zoomControl: false,
    attributionControl: false,
    scrollWheelZoom: false,
  });
  // The wheel scrolls the page until the map has been chosen.
  map.on("focus", () => map.scrollWheelZoom.enable());
  map.on("blur", () => map.scrollWheelZoom.disable());
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (tiles) {
    box.classList.add("tiled");
    L.control.attribution({ prefix: false }).addTo(map);
    L.tileLayer(tiles, {
      attribution: credit,
      maxZoom: MAX_ZOOM,
      maxNativeZoom: LAST_TILE_ZOOM,
      referrerPolicy: "strict-origin-when-cross-origin",
    }).addTo(map);
  }
  // The map is of use without its outlines.
  if (districts) map.whenReady(() => addDistricts(map, districts).catch(() => {}));
  return map;
}

/** `bounds` is [west, south, east, north], or null for the world. */
export function showBounds(map, bounds) {
  if (!bounds) return map.setView([25, 20], 2);
  const [west, south, east, north] = bounds;
  return map.fitBounds(
    [
      [south, west],
      [north, east],
    ],
    { padding: [28, 28], maxZoom: 18 },
  );
}

/** A green circle, yellow triangle, red square or, for no tag, a ring. Stricter ones lie on top. */
export function tagMarker(position, tag, options = {}) {
  const name = tag || "none";
  const icon = L.divIcon({ className: `marker marker-${name}`, iconSize: [MARKER_PX, MARKER_PX] });
  return L.marker(position, { icon, keyboard: false, zIndexOffset: TAG_Z[name], ...options });
}

async function addDistricts(map, url) {
  const answer = await fetch(url);
  if (!answer.ok) return;
  map.createPane("districts").style.zIndex = 350;
  const outlines = L.geoJSON(await answer.json(), {
    pane: "districts",
    interactive: false,
    style: { className: "district" },
  }).addTo(map);
  const names = L.layerGroup().addTo(map);
  const showNames = () => {
    names.clearLayers();
    outlines.eachLayer((layer) => {
      const outline = /** @type {L.Polygon} */ (layer);
      const { name, centre } = outline.feature.properties;
      const bounds = outline.getBounds();
      const widthPx = map.project(bounds.getNorthEast()).x - map.project(bounds.getSouthWest()).x;
      if (widthPx < 40 + 8 * name.length || !map.getBounds().intersects(bounds)) return;
      const icon = L.divIcon({
        className: "district-name",
        html: element("span", "", name),
        iconSize: [0, 0],
      });
      names.addLayer(
        L.marker([centre[1], centre[0]], {
          icon,
          zIndexOffset: NAMES_Z,
          interactive: false,
          keyboard: false,
        }),
      );
    });
  };
  map.on("moveend", showNames);
  showNames();
}
