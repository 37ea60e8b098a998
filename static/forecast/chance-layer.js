// The forecast's chance of red, as purple squares. It is shown instead of the tags, never with them.
import { element } from "../web/map.js";

const STEPS = [0.05, 0.1, 0.25, 0.5];
const percent = new Intl.NumberFormat(document.documentElement.lang, { style: "percent" });

/** `words` is the sentence of a square's tooltip, with {chance} and {number} in it. */
export function chanceSquare({ bounds: [west, south, east, north], buildings, chance }, words) {
  const step = STEPS.filter((least) => chance >= least).length;
  const text = words.replace("{chance}", percent.format(chance)).replace("{number}", buildings);
  const corners = L.latLngBounds([south, west], [north, east]);
  return L.rectangle(corners, { className: `chance chance-${step}` }).bindTooltip(() =>
    element("span", "", text),
  );
}
