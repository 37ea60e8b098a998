import { BuildingMap, setInAddress } from "./building-map.js";

const REFRESH_MS = 15_000;

const buildings = new BuildingMap(document.getElementById("building-map"));
const choice = /** @type {HTMLFieldSetElement} */ (document.getElementById("map-tags"));
const chosenTags = () =>
  [.../** @type {NodeListOf<HTMLInputElement>} */ (choice.querySelectorAll(":checked"))].map(
    (box) => box.value,
  );

choice.addEventListener("change", () => {
  buildings.tags = chosenTags();
  setInAddress("tag", buildings.tags.length < choice.elements.length ? buildings.tags : []);
  buildings.load();
});

const layers = document.getElementById("map-layers");

function showLayer() {
  const layer = /** @type {HTMLInputElement} */ (layers.querySelector(":checked")).value;
  buildings.showsChance = layer === "chance";
  for (const part of document.querySelectorAll("[data-layer]"))
    part.toggleAttribute("hidden", part.getAttribute("data-layer") !== layer);
}

layers.addEventListener("change", () => {
  showLayer();
  setInAddress("layer", buildings.showsChance ? ["chance"] : []);
  buildings.load();
});

/** Puts the fresh figures in place, and gives the keyboard's focus back to where it was. */
function renew(part, fresh) {
  const selection = getSelection();
  const isBeingCopied = !selection.isCollapsed && selection.containsNode(part, true);
  if (!fresh || isBeingCopied || fresh.isEqualNode(part)) return;
  const stops = (within) => [...within.querySelectorAll("a, [tabindex]")];
  const focused = stops(part).indexOf(document.activeElement);
  part.replaceWith(fresh);
  stops(fresh)[focused]?.focus({ preventScroll: true });
}

async function refresh() {
  if (document.hidden) return;
  const text = await fetch(location.href, { signal: AbortSignal.timeout(2 * REFRESH_MS) })
    .then((answer) => (answer.ok && !answer.redirected ? answer.text() : null))
    .catch(() => null);
  document.querySelector("[data-live-failed]").toggleAttribute("hidden", text !== null);
  if (text === null) return;
  const page = new DOMParser().parseFromString(text, "text/html");
  for (const part of document.querySelectorAll("[data-live]"))
    renew(part, page.getElementById(part.id));
  await buildings.load();
}

async function keepFresh() {
  try {
    await refresh();
  } finally {
    setTimeout(keepFresh, REFRESH_MS);
  }
}

buildings.tags = chosenTags();
showLayer();
await buildings.start();
document.addEventListener("visibilitychange", refresh);
setTimeout(keepFresh, REFRESH_MS);
