// The campaign's buildings on a map, as the server gives them: singly, or counted in cells.
import { chanceSquare } from "../forecast/chance-layer.js";
import { TAG_Z, createMap, element, showBounds, tagMarker } from "../web/map.js";

const TAGS = ["red", "yellow", "green", "none"];
const RING_COLOURS = {
  red: "var(--red)",
  yellow: "var(--yellow)",
  green: "var(--green)",
  none: "#b4bec8",
};
const RING_PX = 46;
const LEAST_ARC = 0.04;
const MOST_IN_POPUP = 8;
const REACH_PX = 22;
const language = document.documentElement.lang;
const short = new Intl.NumberFormat(language, { notation: "compact" });
const whole = new Intl.NumberFormat(language);

export class BuildingMap {
  /** While false, a tap on a marker is a tap on the map. */
  opensMarkers = true;
  tags = TAGS;
  /** While true, the forecast is drawn in place of the buildings. */
  showsChance = false;
  #latest = null;
  #drawn = "";
  #buildings = [];

  constructor(root) {
    this.given = root.dataset;
    this.warning = root.querySelector("[data-map-failed]");
    this.map = createMap(root.querySelector(".map"));
    this.layer = L.layerGroup().addTo(this.map);
    this.map.on("click", (event) => this.opensMarkers && this.#openNearest(event.containerPoint));
  }

  /** Shows the view that the address names, else `bounds`, else every building. */
  async start(bounds = null) {
    const view = new URLSearchParams(location.search).get("view")?.split(",").map(Number);
    if (view?.length === 3 && view.every(Number.isFinite))
      this.map.setView([view[0], view[1]], view[2]);
    else
      showBounds(
        this.map,
        bounds ?? (await this.#get(this.given.boundsUrl, this.given.query))?.bounds,
      );
    this.map.on("moveend", () => {
      setInAddress("view", [this.view]);
      this.load();
    });
    await this.load();
  }

  get view() {
    const { lat, lng } = this.map.getCenter();
    return `${lat.toFixed(6)},${lng.toFixed(6)},${this.map.getZoom()}`;
  }

  async load() {
    const bounds = this.map.getBounds().pad(0.05);
    const query = this.#filters();
    const [west, east] = [bounds.getWest(), bounds.getEast()].map((edge) => clamp(edge, -180, 180));
    const [south, north] = [bounds.getSouth(), bounds.getNorth()].map((edge) =>
      clamp(edge, -90, 90),
    );
    query.set("bbox", [west, south, east, north].join());
    query.set("zoom", String(Math.floor(this.map.getZoom())));
    const request = (this.#latest = {});
    if (this.showsChance) {
      const chances = await this.#get(this.given.chanceUrl, query);
      if (chances && request === this.#latest)
        this.#draw({ cells: [], buildings: [], chances: chances.cells });
      return;
    }
    const shown = this.tags.length
      ? await this.#get(this.given.url, query)
      : { cells: [], buildings: [] };
    if (shown && request === this.#latest) this.#draw(shown);
  }

  #filters() {
    const query = new URLSearchParams(this.given.query);
    if (this.tags.length < TAGS.length) for (const tag of this.tags) query.append("tag", tag);
    return query;
  }

  async #get(url, query) {
    const body = await fetch(`${url}?${query}`)
      .then((answer) => (answer.ok ? answer.json() : null))
      .catch(() => null);
    this.warning.hidden = body !== null;
    return body;
  }

  #draw(shown) {
    const drawn = JSON.stringify([this.map.getZoom(), shown]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    this.#buildings = shown.buildings;
    this.layer.clearLayers();
    this.map
      .getContainer()
      .style.setProperty("--marker", `${clamp(this.map.getZoom() - 3, 10, 16)}px`);
    for (const cell of shown.chances ?? [])
      this.layer.addLayer(chanceSquare(cell, this.given.chanceWords));
    for (const cell of shown.cells) this.#add(this.#ring(cell), () => this.#openCell(cell));
    for (const building of shown.buildings) {
      const tag = building.tag ?? "none";
      const open = () => this.#openBuildings(building);
      const title = `${building.label || this.given.unnamed} (${this.given[tag]})`;
      this.#add(tagMarker([building.latitude, building.longitude], tag, { title }), open);
      if (building.footprint) {
        const style = { className: `footprint footprint-${tag}`, bubblingMouseEvents: false };
        this.#add(L.geoJSON(building.footprint, style), open);
      }
    }
  }

  #add(mark, open) {
    mark.on("click", (event) =>
      this.opensMarkers
        ? open()
        : this.map.fire("click", {
            latlng: this.map.mouseEventToLatLng(event.originalEvent),
          }),
    );
    this.layer.addLayer(mark);
  }

  #ring({ tags, bounds: [west, south, east, north], latitude, longitude }) {
    const count = TAGS.reduce((sum, tag) => sum + tags[tag], 0);
    // One red among thousands still gets an arc that can be seen, and the badge.
    const arcs = TAGS.map((tag) => tags[tag] && Math.max(tags[tag] / count, LEAST_ARC));
    const turn = arcs.reduce((sum, arc) => sum + arc);
    let end = 0;
    const stops = TAGS.map(
      (tag, index) => `${RING_COLOURS[tag]} 0 ${(end += arcs[index]) / turn}turn`,
    );
    const ring = element("div", "ring");
    ring.style.background = `conic-gradient(${stops})`;
    ring.append(element("span", "ring-count", short.format(count)));
    const worst = ["red", "yellow"].find((tag) => tags[tag]);
    if (worst) ring.append(element("span", `tag tag-${worst}`, short.format(tags[worst])));
    // Near the middle of its cell, so that no ring covers its neighbour's badge.
    const inside = L.latLngBounds([south, west], [north, east]).pad(-0.42);
    /** @type {L.LatLngTuple} */
    const position = [
      clamp(latitude, inside.getSouth(), inside.getNorth()),
      clamp(longitude, inside.getWest(), inside.getEast()),
    ];
    const icon = L.divIcon({ className: "cell", html: ring, iconSize: [RING_PX, RING_PX] });
    const title = TAGS.map((tag) => `${this.given[tag]}: ${whole.format(tags[tag])}`).join("\n");
    return L.marker(position, {
      icon,
      title,
      keyboard: false,
      zIndexOffset: TAG_Z[tags.red ? "red" : "yellow"],
    });
  }

  #openCell({ bounds, latitude, longitude }) {
    if (this.map.getZoom() < this.map.getMaxZoom()) {
      this.map.setView([latitude, longitude], this.map.getZoom() + 2);
    } else {
      this.map.openPopup(this.#listLink(bounds), [latitude, longitude]);
    }
  }

  /** A finger is wider than a marker. */
  #openNearest(point) {
    const awayPx = ({ latitude, longitude }) =>
      this.map.latLngToContainerPoint([latitude, longitude]).distanceTo(point);
    const [nearest] = this.#buildings
      .filter((building) => awayPx(building) <= REACH_PX)
      .sort((a, b) => awayPx(a) - awayPx(b));
    if (nearest) this.#openBuildings(nearest);
  }

  /** With every building at the same spot, since their markers hide one another. */
  #openBuildings({ latitude, longitude }) {
    const here = this.#buildings.filter(
      (other) => other.latitude === latitude && other.longitude === longitude,
    );
    here.sort((a, b) => TAGS.indexOf(a.tag ?? "none") - TAGS.indexOf(b.tag ?? "none"));
    const content = element("div", "map-buildings");
    for (const { id, label, tag } of here.slice(0, MOST_IN_POPUP)) {
      const link = element("a", "", label || this.given.unnamed);
      link.href = `${this.given.listUrl}${id}/`;
      content.append(element("span", `tag tag-${tag ?? "none"}`, this.given[tag ?? "none"]), link);
    }
    if (here.length > MOST_IN_POPUP) {
      const margin = 1e-6;
      content.append(
        element("span"),
        this.#listLink([
          longitude - margin,
          latitude - margin,
          longitude + margin,
          latitude + margin,
        ]),
      );
    }
    this.map.openPopup(content, [latitude, longitude], { minWidth: 200 });
  }

  #listLink(box) {
    const query = this.#filters();
    query.set("area", box);
    return Object.assign(element("a", "", this.given.list), {
      href: `${this.given.listUrl}?${query}`,
    });
  }
}

export function setInAddress(name, values) {
  const url = new URL(location.href);
  url.searchParams.delete(name);
  for (const value of values) url.searchParams.append(name, value);
  history.replaceState(history.state, "", url);
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}
