// What the diagrams, 120 by 80, are made of.

import { html } from "../../shared/view.js";

const GROUND_Y = 74;
const range = (count) => Array.from({ length: count }, (_unused, index) => index);
export const path = (name, d) => html`<path class=${name} d=${d} />`;
export const ground = path("ground", `M2 ${GROUND_Y}h116`);

/** A frame in elevation, standing on the ground unless it is lifted. */
export function frame({ x, bays, storeys, bay = 20, storey = 15, lift = 0, name = "frame" }) {
  const [base, width, height] = [GROUND_Y - lift, bays * bay, storeys * storey];
  const floors = range(storeys).map((index) => `M${x} ${base - index * storey}h${width}`);
  const columns = range(bays).map((index) => `M${x + index * bay} ${base}v${-height}`);
  return path(
    name,
    `M${x} ${base}v${-height}h${width}v${height}z${floors.join("")}${columns.join("")}`,
  );
}
