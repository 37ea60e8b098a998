// Leaflet, with or without tiles. It is loaded when a map is first shown.

import { N_, _ } from "../../shared/i18n.js";
import { html, useEffect, useRef, useState } from "../../shared/view.js";
import { nearestFirst } from "../data/places.js";
import { config, state } from "../data/state.js";

/** More pins than this could not be told apart, or tapped. */
const MAX_PINS = 150;
const PIN_PX = 48;
const STREET_ZOOM = 18;
const PIN_NAMES = {
  green: N_("{building}: green"),
  yellow: N_("{building}: yellow"),
  red: N_("{building}: red"),
  none: N_("{building}: no tag"),
};

let loading = null;
const loadLeaflet = () =>
  (loading ??= new Promise((onload, onerror) => {
    const src = new URL("../../vendor/leaflet/leaflet.js", import.meta.url);
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  }).catch((error) => {
    loading = null;
    throw error;
  }));

/** @type {(place: {latitude: number, longitude: number}) => L.LatLngTuple} */
const point = ({ latitude, longitude }) => [latitude, longitude];
const place = ({ lat, lng }) => ({ latitude: lat, longitude: lng });
const icon = (className) => L.divIcon({ className, iconSize: [PIN_PX, PIN_PX] });

function createMap(element, pins, spot) {
  const map = L.map(element, {
    zoomControl: false,
    attributionControl: false,
    zoomAnimation: false,
    fadeAnimation: false,
    maxZoom: 21,
  });
  L.control.zoom({ zoomInTitle: _("Zoom in"), zoomOutTitle: _("Zoom out") }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (config.tile_url) {
    // Tile servers refuse a request that does not say which site it comes from.
    L.tileLayer(config.tile_url, {
      maxZoom: 21,
      maxNativeZoom: 19,
      referrerPolicy: "strict-origin-when-cross-origin",
    }).addTo(map);
    if (config.tile_credit)
      L.control.attribution({ prefix: false }).addAttribution(config.tile_credit).addTo(map);
  }
  const assigned = pins.filter((pin) => pin.assigned);
  const own = assigned.length ? assigned : pins;
  const shown = state.position
    ? [state.position, ...nearestFirst(own, state.position).slice(0, 12)]
    : own;
  if (spot) map.setView(point(spot), STREET_ZOOM);
  else if (shown.length)
    map.fitBounds(shown.map(point), { padding: [PIN_PX, PIN_PX], maxZoom: STREET_ZOOM });
  else map.fitWorld();
  return { map, markers: new Map(), extras: L.layerGroup().addTo(map) };
}

/** Gives how many pins in view were left out. Markers that have not changed stay as they are. */
function drawPins({ map, markers }, { pins, onPin }) {
  const bounds = map.getBounds();
  const inView = nearestFirst(
    pins.filter((pin) => bounds.contains(point(pin))),
    place(map.getCenter()),
  );
  inView.sort((a, b) => b.assigned - a.assigned);
  const wanted = new Map(inView.slice(0, MAX_PINS).map((pin) => [JSON.stringify(pin), pin]));
  for (const [key, marker] of markers) if (!wanted.has(key) && markers.delete(key)) marker.remove();
  for (const [key, pin] of wanted) {
    if (markers.has(key)) continue;
    const tag = pin.tag ?? "none";
    const options = {
      icon: icon(`pin pin-${tag}${pin.assigned ? " assigned" : ""}`),
      interactive: Boolean(onPin),
      keyboard: Boolean(onPin),
    };
    const marker = L.marker(point(pin), {
      ...options,
      title: _(PIN_NAMES[tag], { building: pin.name }),
    });
    markers.set(key, marker.on("click keypress", () => onPin(pin)).addTo(map));
  }
  return inView.length - wanted.size;
}

/** `spot` is ringed. `onTap` gets the position of a tap where there is no pin. */
export function BuildingMap(props) {
  const element = useRef();
  const latest = useRef(props);
  latest.current = props;
  const [view, setView] = useState(null);
  const [hidden, setHidden] = useState(0);
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    let made = null;
    const resized = new ResizeObserver(() => made.map.invalidateSize());
    const create = () => {
      if (!element.current) return;
      made = createMap(element.current, latest.current.pins, latest.current.spot);
      made.map.on("click", ({ latlng }) => latest.current.onTap(place(latlng.wrap())));
      made.map.on("moveend", () => setHidden(drawPins(made, latest.current)));
      resized.observe(element.current);
      setView(made);
    };
    loadLeaflet().then(create, () => setFailed(true));
    return () => {
      resized.disconnect();
      made?.map.off().remove();
    };
  }, []);

  const { spot } = props;
  useEffect(() => {
    if (!view) return;
    setHidden(drawPins(view, props));
    view.extras.clearLayers();
    const mark = (at, name) =>
      at &&
      L.marker(point(at), { icon: icon(name), interactive: false, keyboard: false }).addTo(
        view.extras,
      );
    mark(state.position, "pin pin-me");
    mark(spot, "pin pin-spot");
  });
  useEffect(() => {
    // A tapped spot is in view already; one from GPS may not be.
    if (view && spot?.accuracyM !== undefined)
      view.map.setView(point(spot), STREET_ZOOM, { animate: false });
  }, [spot?.latitude, spot?.longitude]);

  const centre = () => view.map.setView(point(state.position), STREET_ZOOM, { animate: false });
  return html`
    <div class="map-frame">
      <div class="map" ref=${element} role="group" aria-label=${_("Map")}></div>
      ${
        view &&
        state.position &&
        html`
          <button type="button" class="centre" onClick=${centre}>${_("Where I am")}</button>
        `
      }
      ${
        hidden > 0 &&
        html`
          <p class="crowded">${_("Zoom in to see more buildings.")}</p>
        `
      }
      ${
        failed &&
        html`
          <p class="crowded">${_("The map could not be loaded.")}</p>
        `
      }
    </div>
  `;
}
